#include "decoders/base/json_text.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <vector>

#include "decoders/base/error.hpp"
#include "decoders/base/json_writer.hpp"
#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

using Node = nlohmann::ordered_json;

/// The library's own builder lets the last of two equal keys win, and has no limits.
class TreeBuilder final : public Node::json_sax_t {
 public:
  TreeBuilder(Node& root, std::string_view text) : root_(root), text_(text) {}

  bool null() override { return put(nullptr); }
  bool boolean(bool value) override { return put(value); }
  bool number_integer(number_integer_t value) override { return put(value); }
  bool number_unsigned(number_unsigned_t value) override { return put(value); }
  bool number_float(number_float_t value, const string_t& /*text*/) override { return put(value); }
  bool string(string_t& value) override { return put(value); }
  bool binary(binary_t& /*value*/) override { return false; }

  bool start_array(std::size_t /*size*/) override { return open(Node::value_t::array); }
  bool end_array() override { return close(); }
  bool end_object() override { return close(); }

  bool start_object(std::size_t /*size*/) override {
    open(Node::value_t::object);
    // An ordered object copies all that it holds whenever it grows.
    fields().reserve(open_.size() == 1 ? 64 : 12);
    return true;
  }

  bool key(string_t& key) override {
    if (fields().size() == kWidest) throw InputError(fmt::format("an object has over {} fields", kWidest));
    if (!fields().emplace(key, nullptr).second)
      throw InputError(fmt::format("field {}: is given twice", printable(key.substr(0, 200))));
    return true;
  }

  bool parse_error(std::size_t position, const std::string& token, const Node::exception& error) override {
    std::string_view message = error.what();
    // An address may hold a password.
    if (token.find("://") != std::string::npos) message = message.substr(0, message.find("; last read"));
    throw InputError("not valid JSON: " + printable(message.substr(message.find("] ") + 2, 200)) +
                     (follows_comma_in_number(position)
                          ? "; write numbers with a decimal point and no comma, as in 0.65 or 1200"
                          : ""));
  }

 private:
  /// Copying a node recurses, and finding a field goes through them all.
  static constexpr std::size_t kDeepest = 64;
  static constexpr std::size_t kWidest = 1024;

  [[nodiscard]] bool follows_comma_in_number(std::size_t position) const {
    constexpr std::string_view kDigits = "0123456789";
    const std::string_view read = text_.substr(0, position);
    const std::size_t mark = read.find_last_not_of(kDigits);
    return mark != std::string_view::npos && mark > 0 && mark + 1 < read.size() && read[mark] == ',' &&
           kDigits.find(read[mark - 1]) != std::string_view::npos;
  }

  Node::object_t& fields() { return open_.back()->get_ref<Node::object_t&>(); }

  Node& next() {
    if (open_.empty()) return root_;
    return open_.back()->is_array() ? open_.back()->emplace_back() : fields().back().second;
  }

  bool put(Node value) {
    next() = std::move(value);
    return true;
  }

  bool open(Node::value_t type) {
    if (open_.size() == kDeepest) throw InputError(fmt::format("nested deeper than {} levels", kDeepest));
    open_.push_back(&(next() = type));
    return true;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  Node& root_;
  std::string_view text_;
  std::vector<Node*> open_;
};

void print(const Node& node, JsonWriter& out) {
  if (!node.is_structured()) {
    out.literal(node.dump());
    return;
  }
  out.open(node.is_array() ? '[' : '{');
  for (auto item = node.begin(); item != node.end(); ++item) {
    node.is_object() ? out.key(item.key()) : out.item();
    print(*item, out);
  }
  out.close();
}

}  // namespace

Node parse_json(std::string_view text) {
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF"))
    throw InputError("not valid JSON: it is UTF-16; save it as UTF-8");
  Node root;
  TreeBuilder builder{root, text};
  Node::sax_parse(text, &builder);
  return root;
}

std::string print_json(const Node& root) {
  JsonWriter out;
  print(root, out);
  return std::move(out).finish();
}

}  // namespace lcdrig
