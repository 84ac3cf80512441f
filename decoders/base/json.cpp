#include "decoders/base/json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "decoders/base/encoding.hpp"
#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/base/json_text.hpp"
#include "decoders/base/json_writer.hpp"
#include "decoders/base/text.hpp"
#include "decoders/base/typed.hpp"

namespace lcdrig {
namespace {

using Node = nlohmann::ordered_json;

struct Tag {
  std::string kind;
  std::int64_t version = 0;
};

Tag tag_of(const Node& root) {
  const auto found = root.find("schema");
  if (found == root.end() || !found->is_string()) {
    throw InputError("field schema: is missing, so this is no lcdrig file");
  }
  constexpr std::string_view kPrefix = "lcdrig.";
  const auto& text = found->get_ref<const std::string&>();
  const auto parts = split(text, '/');
  const auto version = parts.size() == 2 ? parse_integer(parts[1]).value_or(0) : 0;
  if (!text.starts_with(kPrefix) || version < 1) {
    throw InputError(fmt::format("field schema: {} is no lcdrig format", quote(text)));
  }
  return {std::string{parts[0].substr(kPrefix.size())}, version};
}

/// The fields of `object` that are `key` in any spelling.
std::vector<std::string> spellings_of(std::string_view key, const Node& object) {
  const std::string wanted = spelling_key(key);
  std::vector<std::string> found;
  for (const auto& field : object.get_ref<const Node::object_t&>()) {
    if (spelling_key(field.first) == wanted) found.push_back(field.first);
  }
  return found;
}

template <class Action>
auto naming(std::string_view origin, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", printable(origin), error.what()));
  }
}

}  // namespace

std::string Format::tag() const { return fmt::format("lcdrig.{}/{}", kind, version); }

Json::Json(const Json& parent, Node& node, std::string_view key, std::size_t index)
    : mode_(parent.mode_),
      strict_(parent.strict_),
      node_(&node),
      parent_(&parent),
      key_(key),
      index_(index) {}

std::string Json::path() const {
  std::string result;
  for (const Json* at = this; at->parent_ != nullptr; at = at->parent_) {
    result.insert(0, at->key_.empty() ? fmt::format("[{}]", at->index_) : fmt::format(".{}", at->key_));
  }
  return result;
}

void Json::refuse(std::string_view problem, std::string_view key) const {
  const std::string where = key.empty() ? path() : fmt::format("{}.{}", path(), printable(key));
  throw InputError(fmt::format("field {}: {}", where.substr(where.empty() ? 0 : 1), problem));
}

void Json::require(bool holds, std::string_view key, std::string_view problem) const {
  if (reading() && !holds) refuse(problem, key);
}

std::optional<Json> Json::member(std::string_view key, bool required, std::string_view doc) {
  if (mode_ == Mode::write) {
    writer_->key(key);
    return Json{*writer_};
  }
  if (mode_ == Mode::schema) {
    if (required) (*node_)["required"].push_back(key);
    Node& child = (*node_)["properties"][std::string{key}];
    if (!doc.empty()) child["description"] = doc;
    return Json{*this, child, key, 0};
  }
  if (strict_) known_keys_.emplace_back(key);
  auto found = node_->find(key);
  if (strict_ && found == node_->end()) {
    if (const auto spellings = spellings_of(key, *node_); !spellings.empty())
      found = node_->find(spellings.front());
  }
  if (found != node_->end() && !found->is_null()) return Json{*this, *found, key, 0};
  if (required) refuse(doc.empty() ? "is missing" : fmt::format("is missing ({})", doc), key);
  return std::nullopt;
}

bool Json::has_group(std::string_view key, bool has_values) const {
  return reading() ? node_->contains(key) : has_values || mode_ == Mode::schema;
}

Json Json::element(std::size_t index) {
  if (mode_ == Mode::write) {
    writer_->item();
    return Json{*writer_};
  }
  return {*this, mode_ == Mode::schema ? (*node_)["items"] : (*node_)[index], {}, index};
}

void Json::begin_object() {
  if (mode_ == Mode::write) writer_->open('{');
  if (mode_ == Mode::schema) (*node_)["type"] = "object";
  if (reading() && !node_->is_object()) refuse("must be an object");
}

void Json::end_object() {
  if (mode_ == Mode::write) writer_->close();
  if (mode_ == Mode::schema && strict_) (*node_)["additionalProperties"] = false;
  if (!reading() || !strict_) return;
  for (const auto& item : node_->items()) {
    if (std::ranges::count(known_keys_, item.key()) > 0) continue;
    if (std::ranges::count(known_keys_, spelling_key(item.key()), spelling_key) == 0)
      refuse("is unknown; the fields here are " + join(known_keys_), item.key());
    if (const auto spellings = spellings_of(item.key(), *node_); spellings.size() > 1)
      refuse("is given twice, as " + printable(join(spellings, " and ")), item.key());
  }
}

std::size_t Json::begin_array(std::size_t size) {
  switch (mode_) {
    case Mode::write: writer_->open('['); return size;
    case Mode::schema: (*node_)["type"] = "array"; return 1;
    case Mode::read: break;
  }
  if (!node_->is_array()) refuse("must be a list");
  return node_->size();
}

void Json::end_array() {
  if (mode_ == Mode::write) writer_->close();
}

bool Json::null(bool is_null) {
  if (mode_ == Mode::write && is_null) writer_->literal("null");
  return reading() ? node_->is_null() : mode_ == Mode::write && is_null;
}

void Json::allow_null() {
  if (mode_ == Mode::schema) (*node_)["type"] = Node::array({(*node_)["type"], "null"});
}

void Json::map(bool& value) {
  if (mode_ == Mode::write) writer_->literal(value ? "true" : "false");
  if (mode_ == Mode::schema) (*node_)["type"] = "boolean";
  if (!reading()) return;
  if (!node_->is_boolean()) refuse("must be true or false");
  value = node_->get<bool>();
}

void Json::map(double& value) {
  if (mode_ == Mode::write) writer_->number(value);
  if (mode_ == Mode::schema) (*node_)["type"] = "number";
  if (!reading()) return;
  if (!node_->is_number()) refuse("must be a number");
  value = node_->get<double>();
  if (std::abs(value) > 1e18) refuse("is too large");
}

void Json::map(std::string& value) {
  if (mode_ == Mode::write) writer_->text(value);
  if (mode_ == Mode::schema) (*node_)["type"] = "string";
  if (!reading()) return;
  if (!node_->is_string()) refuse("must be text in quotes");
  value = std::move(node_->get_ref<std::string&>());
}

std::int64_t Json::integer(std::int64_t value, std::int64_t least, std::int64_t most) {
  if (mode_ == Mode::write) writer_->integer(value);
  if (mode_ == Mode::schema) (*node_)["type"] = "integer";
  if (!reading()) return value;
  if (!node_->is_number_integer() || node_->get<std::int64_t>() < least ||
      node_->get<std::int64_t>() > most) {
    refuse(fmt::format("must be a whole number from {} to {}", least, most));
  }
  return node_->get<std::int64_t>();
}

std::size_t Json::one_of(std::size_t index, std::span<const std::string_view> choices) {
  if (mode_ == Mode::write) writer_->text(choices[index]);
  if (mode_ == Mode::schema) {
    for (const auto choice : choices) (*node_)["enum"].push_back(choice);
  }
  if (!reading()) return index;
  try {
    const std::string text = node_->is_string() ? node_->get<std::string>() : node_->dump();
    const std::size_t chosen = choose(text, choices, "value");
    // In a file that lcdrig stored, another spelling is damage.
    if (strict_ || lower(text) == lower(choices[chosen])) return chosen;
    throw InputError(fmt::format("unknown value {}; the choices are {}", quote(text),
                                 join({choices.begin(), choices.end()})));
  } catch (const InputError& error) {
    refuse(error.what());
  }
}

void Json::choice(std::string_view key, std::size_t& index, std::span<const std::string_view> choices) {
  if (auto child = member(key, true, {})) index = child->one_of(index, choices);
}

void Json::document(const Format& format, const Visit& visit) {
  begin_object();
  const std::string tag = format.tag();
  std::size_t only = 0;
  choice("schema", only, spelled(std::string_view{tag}));
  visit(*this);
  end_object();
}

void Json::read(std::string_view text, std::string_view origin, const Format& format, const Visit& visit) {
  naming(origin, [&] {
    Node root = format.written_by_people ? parse_json(decode_text(text)) : parse_json(text);
    const Tag tag = tag_of(root);
    if (tag.kind != format.kind) {
      throw InputError(fmt::format("field schema: this is a file of kind {}, but {} is needed",
                                   quote(tag.kind), format.tag()));
    }
    if (tag.version > format.version) {
      throw InputError(
          fmt::format("field schema: version {} is newer than this lcdrig, which reads {}; upgrade",
                      tag.version, format.tag()));
    }
    Json{Mode::read, root, format.written_by_people}.document(format, visit);
  });
}

std::string Json::write(const Format& format, const Visit& visit) {
  JsonWriter writer;
  Json{writer}.document(format, visit);
  return std::move(writer).finish();
}

std::string Json::schema(const Format& format, const Visit& visit) {
  Node root{{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", format.tag()}};
  Json{Mode::schema, root, format.written_by_people}.document(format, visit);
  return print_json(root);
}

std::string Json::kind_of(std::string_view text, std::string_view origin) {
  return naming(origin, [&] { return tag_of(parse_json(text)).kind; });
}

std::string read_document(const std::filesystem::path& file) {
  constexpr std::size_t kLargest = std::size_t{64} << 20;
  return read_file(file, kLargest);
}

}  // namespace lcdrig
