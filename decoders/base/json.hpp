// The one boundary between JSON and typed data.
//
// A struct lists its fields once, in a function `describe(Json&, T&)`. That list reads the struct, writes it
// and yields its JSON Schema, so the three cannot drift apart.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "decoders/base/enums.hpp"
#include "decoders/base/units.hpp"

namespace lcdrig {

class JsonWriter;

/// A stored format, whose `schema` field is "lcdrig.<kind>/<version>".
struct Format {
  std::string_view kind;
  int version = 1;
  /// Files that people write refuse unknown fields, which are usually misspelt ones.
  bool written_by_people = false;

  [[nodiscard]] std::string tag() const;
};

/// One place in a document that is being read, written or turned into a schema.
class Json {
 public:
  enum class Mode : std::uint8_t { read, write, schema };
  using Visit = std::function<void(Json&)>;

  [[nodiscard]] bool reading() const { return mode_ == Mode::read; }

  /// A field that must be present.
  template <class T>
  void field(std::string_view key, T& value, std::string_view doc = {}) {
    if (auto child = member(key, true, doc)) child->map(value);
  }

  /// A field that is left out when it has no value.
  template <class T>
  void field(std::string_view key, std::optional<T>& value, std::string_view doc = {}) {
    if (mode_ == Mode::write && !value) return;
    if (auto child = member(key, false, doc)) child->map(value ? *value : value.emplace());
  }

  /// A field that a file may leave out, in which case `value` stays as it is.
  template <class T>
  void defaulted(std::string_view key, T& value, std::string_view doc = {}) {
    if (auto child = member(key, false, doc)) child->map(value);
  }

  /// A string or list that is left out when it is empty.
  template <class T>
  void unless_empty(std::string_view key, T& value, std::string_view doc = {}) {
    if (mode_ != Mode::write || !value.empty()) defaulted(key, value, doc);
  }

  /// Whether to go through a group of `defaulted` fields that come together, of which `key` is one.
  [[nodiscard]] bool has_group(std::string_view key, bool has_values) const;

  /// A string field with a fixed set of values; `index` says which.
  void choice(std::string_view key, std::size_t& index, std::span<const std::string_view> choices);

  /// When reading, refuses the document unless `holds`, naming the field `key`.
  void require(bool holds, std::string_view key, std::string_view problem) const;

  static void read(std::string_view text, std::string_view origin, const Format& format, const Visit& visit);
  static std::string write(const Format& format, const Visit& visit);
  static std::string schema(const Format& format, const Visit& visit);
  /// The kind that a document's `schema` field names, such as "unit".
  static std::string kind_of(std::string_view text, std::string_view origin);

 private:
  using Node = nlohmann::ordered_json;

  Json(Mode mode, Node& node, bool strict) : mode_(mode), strict_(strict), node_(&node) {}
  explicit Json(JsonWriter& writer) : mode_(Mode::write), strict_(false), writer_(&writer) {}
  Json(const Json& parent, Node& node, std::string_view key, std::size_t index);

  void map(bool& value);
  void map(double& value);
  void map(std::string& value);

  template <std::integral T>
  void map(T& value) {
    constexpr auto kMost = std::min<std::uint64_t>(std::numeric_limits<T>::max(), INT64_MAX);
    value = static_cast<T>(integer(static_cast<std::int64_t>(value), std::numeric_limits<T>::min(), kMost));
  }

  template <Named Enum>
  void map(Enum& value) {
    value = static_cast<Enum>(one_of(index_of(value), kNames<Enum>));
  }

  template <class Unit>
  void map(Quantity<Unit>& quantity) {
    map(quantity.value);
  }

  template <class Period>
  void map(std::chrono::duration<double, Period>& time) {
    double count = time.count();
    map(count);
    time = std::chrono::duration<double, Period>{count};
  }

  template <class T>
  void map(std::optional<T>& value) {
    if (!null(!value)) map(value ? *value : value.emplace());
    allow_null();
  }

  template <class T>
  void map(std::vector<T>& list) {
    list.resize(begin_array(list.size()));
    for (std::size_t i = 0; i < list.size(); ++i) element(i).map(list[i]);
    end_array();
  }

  template <Named Key, class T>
  void map(std::map<Key, T>& table) {
    begin_object();
    for (const Key key : all<Key>()) {
      if (mode_ == Mode::write && !table.contains(key)) continue;
      if (auto child = member(name(key), false, {})) child->map(table[key]);
    }
    end_object();
  }

  template <class T>
  requires requires(Json& json, T& value) { describe(json, value); }
  void map(T& value) {
    begin_object();
    describe(*this, value);
    end_object();
  }

  std::optional<Json> member(std::string_view key, bool required, std::string_view doc);
  Json element(std::size_t index);
  void begin_object();
  void end_object();
  std::size_t begin_array(std::size_t size);
  void end_array();
  bool null(bool is_null);
  void allow_null();
  std::int64_t integer(std::int64_t value, std::int64_t least, std::int64_t most);
  std::size_t one_of(std::size_t index, std::span<const std::string_view> choices);
  void document(const Format& format, const Visit& visit);
  [[nodiscard]] std::string path() const;
  [[noreturn]] void refuse(std::string_view problem, std::string_view key = {}) const;

  Mode mode_;
  bool strict_;
  /// The writer when writing, and the node otherwise.
  JsonWriter* writer_ = nullptr;
  Node* node_ = nullptr;
  const Json* parent_ = nullptr;
  std::string_view key_;
  std::size_t index_ = 0;
  std::vector<std::string> known_keys_;
};

/// These take any type with a `describe` function and a `static constexpr Format kFormat`.
/// Reading throws an InputError that names `origin`, the field and the valid choices.
template <class T>
T from_json(std::string_view text, std::string_view origin) {
  T value{};
  Json::read(text, origin, T::kFormat, [&](Json& json) { describe(json, value); });
  return value;
}

template <class T>
std::string to_json(T value) {
  return Json::write(T::kFormat, [&](Json& json) { describe(json, value); });
}

template <class T>
std::string json_schema() {
  T value{};
  return Json::schema(T::kFormat, [&](Json& json) { describe(json, value); });
}

std::string read_document(const std::filesystem::path& file);

template <class T>
T load_json(const std::filesystem::path& file) {
  return from_json<T>(read_document(file), file.native());
}

}  // namespace lcdrig
