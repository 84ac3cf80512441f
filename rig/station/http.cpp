#include "rig/station/http.hpp"

#include <fmt/core.h>

#include <charconv>

#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

std::string value_among(std::string_view pairs, char separator, std::string_view name) {
  for (const auto part : split(pairs, separator)) {
    const auto pair = trim(part);
    if (pair.starts_with(name) && pair.substr(name.size()).starts_with('='))
      return std::string{pair.substr(name.size() + 1)};
  }
  return {};
}

}  // namespace

std::string HttpRequest::header(const std::string& name) const {
  const auto found = headers.find(name);
  return found == headers.end() ? "" : found->second;
}

std::string HttpRequest::parameter(std::string_view name) const { return value_among(query, '&', name); }

std::string HttpRequest::cookie(std::string_view name) const {
  return value_among(header("cookie"), ';', name);
}

std::string url_encoded(std::string_view path) {
  constexpr std::string_view kPlain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~/";
  std::string text;
  for (const char c : path) {
    text += kPlain.find(c) == std::string_view::npos ? fmt::format("%{:02X}", static_cast<unsigned char>(c))
                                                     : std::string{c};
  }
  return text;
}

std::optional<std::string> url_decoded(std::string_view text) {
  std::string path;
  for (std::size_t i = 0; i < text.size(); ++i) {
    auto byte = static_cast<unsigned char>(text[i]);
    if (byte == '%') {
      const auto digits = text.substr(i + 1, 2);
      if (std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr - digits.data() != 2)
        return std::nullopt;
      i += 2;
    }
    if (byte == 0) return std::nullopt;
    path += static_cast<char>(byte);
  }
  return path;
}

}  // namespace lcdrig
