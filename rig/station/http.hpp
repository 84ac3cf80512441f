// Requests and responses, without the library that reads them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace lcdrig {

struct HttpRequest {
  std::string method, path, query, body;
  /// Names are in lower case. A header that came twice has both values.
  std::map<std::string, std::string> headers;

  /// Empty if there is none.
  [[nodiscard]] std::string header(const std::string& name) const;
  [[nodiscard]] std::string parameter(std::string_view name) const;
  [[nodiscard]] std::string cookie(std::string_view name) const;
};

enum class HttpStatus : unsigned short {
  ok = 200,
  bad_request = 400,
  unauthorized = 401,
  forbidden = 403,
  not_found = 404,
  method_not_allowed = 405,
  conflict = 409,
  body_too_large = 413,
  unsupported_type = 415,
  header_too_large = 431,
  failed = 500,
  unavailable = 503,
};

struct HttpResponse {
  HttpStatus status = HttpStatus::ok;
  std::string body;
  std::string type = "text/plain; charset=utf-8";
  /// What a browser may load and run for it.
  std::string policy = "default-src 'none'";
  std::string set_cookie;
};

/// A file's path as part of a URL, and back. Nothing for a broken escape.
std::string url_encoded(std::string_view path);
std::optional<std::string> url_decoded(std::string_view text);

}  // namespace lcdrig
