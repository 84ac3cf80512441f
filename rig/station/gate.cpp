#include "rig/station/gate.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <array>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

std::string new_token() {
  std::array<std::uint64_t, 2> bits{};
  if (::getentropy(bits.data(), sizeof bits) != 0)
    throw BenchError("cannot make a token: " + system_error_text());
  return fmt::format("{:016x}{:016x}", bits[0], bits[1]);
}

/// It takes as long wherever the two differ.
bool same_secret(std::string_view given, std::string_view secret) {
  if (given.size() != secret.size()) return false;
  int differences = 0;
  for (std::size_t i = 0; i < secret.size(); ++i) differences |= given[i] ^ secret[i];
  return differences == 0;
}

bool comes_from_another_site(const HttpRequest& request) {
  if (request.headers.contains("origin"))
    return lower(request.header("origin")) != "http://" + lower(request.header("host"));
  // A link to the station's page does no harm.
  if (request.method == "GET" && request.path == "/") return false;
  const std::string site = request.header("sec-fetch-site");
  return site == "cross-site" || site == "same-site";
}

}  // namespace

Gate::Gate(const StationListener& listener)
    : address_(listener.address),
      cookie_(fmt::format("lcdrig-{}", listener.port)),
      token_(listener.on_loopback ? "" : new_token()) {}

/// Anybody can point a name of their own at this machine. The port is free to differ, as it does in a tunnel.
bool Gate::knows_host(const std::string& authority) const {
  const std::size_t colon = authority.ends_with(']') ? std::string::npos : authority.rfind(':');
  if (colon != std::string::npos && !parse_integer(authority.substr(colon + 1))) return false;
  const std::string host = lower(authority.substr(0, colon));
  if (host == address_ || host == "localhost" || host == "127.0.0.1" || host == "[::1]") return true;
  return !token_.empty() &&
         (is_ip_address(host) || host == machine_name() || host == machine_name() + ".local");
}

std::optional<HttpResponse> Gate::refusal(const HttpRequest& request) const {
  if (!knows_host(request.header("host")))
    return HttpResponse{HttpStatus::forbidden,
                        "The station does not answer to this name. Use its IP address.\n"};
  if (comes_from_another_site(request))
    return HttpResponse{HttpStatus::forbidden, "The station takes requests only from its own page.\n"};
  if (token_.empty() || same_secret(request.parameter("token"), token_) ||
      same_secret(request.cookie(cookie_), token_))
    return std::nullopt;
  return HttpResponse{
      HttpStatus::unauthorized,
      "Open the address that `lcdrig station` printed, with its token. Each start has a new one.\n"};
}

std::string Gate::pass() const {
  return token_.empty() ? "" : fmt::format("{}={}; Path=/; HttpOnly; SameSite=Strict", cookie_, token_);
}

}  // namespace lcdrig
