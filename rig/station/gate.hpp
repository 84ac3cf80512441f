#pragma once

#include "rig/station/http.hpp"
#include "rig/station/listener.hpp"

namespace lcdrig {

/// Keeps out other sites that are open in the operator's browser, and other machines that lack the token.
class Gate {
 public:
  explicit Gate(const StationListener& listener);

  /// Empty on loopback.
  [[nodiscard]] const std::string& token() const { return token_; }
  /// Nothing if the request may pass.
  [[nodiscard]] std::optional<HttpResponse> refusal(const HttpRequest& request) const;
  /// The value of Set-Cookie that lets a browser in from now on. Empty on loopback.
  [[nodiscard]] std::string pass() const;

 private:
  [[nodiscard]] bool knows_host(const std::string& authority) const;

  std::string address_, cookie_, token_;
};

}  // namespace lcdrig
