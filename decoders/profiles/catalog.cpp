#include "decoders/profiles/catalog.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "decoders/base/encoding.hpp"
#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

constexpr std::size_t kLargestProfile = std::size_t{64} << 20;

template <class Profile>
const Profile& find(const std::vector<Profile>& profiles, std::string_view name) {
  std::vector<std::string_view> known;
  known.reserve(profiles.size());
  for (const Profile& profile : profiles) known.push_back(profile.name);
  return profiles[choose(name, known, Profile::kFormat.kind)];
}

template <class Profile>
const Profile& replace(std::vector<Profile>& profiles, Profile profile) {
  std::erase_if(profiles, [&](const Profile& old) { return lower(old.name) == lower(profile.name); });
  return profiles.emplace_back(std::move(profile));
}

}  // namespace

Catalog::Catalog(const std::vector<std::filesystem::path>& folders) {
  add_folder(data_directory() / "profiles");
  if (const char* path = std::getenv("LCDRIG_PROFILES")) {
    for (const auto folder : split(path, ':')) {
      if (!folder.empty()) add_folder(folder);
    }
  }
  for (const auto& folder : folders) add_folder(folder);
  for (const Model& model : models_) {
    try {
      find(controllers_, model.controller);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: field controller: {}", printable(model_files_[model.name].native()),
                                   error.what()));
    }
  }
}

void Catalog::add_folder(const std::filesystem::path& folder) {
  for (const auto& file : json_files_in(folder)) {
    const std::string text = read_text_file(file, kLargestProfile);
    if (Json::kind_of(text, file.native()) == Controller::kFormat.kind) {
      replace(controllers_, from_json<Controller>(text, file.native()));
    } else {
      model_files_[replace(models_, from_json<Model>(text, file.native())).name] = file;
    }
  }
}

const Model& Catalog::model(std::string_view name) const { return find(models_, name); }

const Controller& Catalog::controller(std::string_view name) const { return find(controllers_, name); }

Controller Catalog::controller_of(const Model& model) const {
  Controller limits = controller(model.controller);
  if (model.timing_basis != Basis::stated) {
    for (auto& limit : limits.timing) limit.basis = model.timing_basis;
  }
  return limits;
}

}  // namespace lcdrig
