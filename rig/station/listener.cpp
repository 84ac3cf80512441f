#include "rig/station/listener.hpp"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <netdb.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <memory>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

std::string without_brackets(const std::string& host) {
  return host.starts_with('[') && host.ends_with(']') ? host.substr(1, host.size() - 2) : host;
}

}  // namespace

std::string machine_name() {
  std::array<char, 256> text{};
  return ::gethostname(text.data(), text.size() - 1) == 0 ? lower(text.data()) : "localhost";
}

bool is_ip_address(const std::string& host) {
  in6_addr parsed{};
  return ::inet_pton(host.starts_with('[') ? AF_INET6 : AF_INET, without_brackets(host).c_str(), &parsed) ==
         1;
}

StationListener::StationListener(std::string_view where) {
  where = trim(where);
  const std::size_t colon = where.rfind(':');
  address = lower(where.substr(0, colon));
  if (address == "localhost") address = "127.0.0.1";
  const std::int64_t wanted = parse_integer(where.substr(colon + 1)).value_or(-1);
  addrinfo hints{}, *found = nullptr;
  hints.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV;
  hints.ai_socktype = SOCK_STREAM;
  if (colon == std::string_view::npos || wanted < 0 || wanted > UINT16_MAX || !is_ip_address(address) ||
      ::getaddrinfo(without_brackets(address).c_str(), std::to_string(wanted).c_str(), &hints, &found) != 0) {
    throw InputError(
        fmt::format("--listen {}: give an IP address and a port, such as 127.0.0.1:8044, or 0.0.0.0:8044 for "
                    "every network",
                    quote(where)));
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owned{found, ::freeaddrinfo};
  socket = Descriptor{::socket(found->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)};
  const int on = 1;
  ::setsockopt(socket.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> service{};
  if (::bind(socket.get(), found->ai_addr, found->ai_addrlen) != 0 ||
      ::listen(socket.get(), SOMAXCONN) != 0 ||
      ::getsockname(socket.get(), found->ai_addr, &found->ai_addrlen) != 0 ||
      ::getnameinfo(found->ai_addr, found->ai_addrlen, host.data(), host.size(), service.data(),
                    service.size(), NI_NUMERICHOST | NI_NUMERICSERV) != 0) {
    const std::string cause = system_error_text();
    throw InputError(
        fmt::format("cannot listen on {}: {}. Give another address or port with --listen", where, cause));
  }
  address = found->ai_family == AF_INET6 ? fmt::format("[{}]", host.data()) : host.data();
  port = static_cast<int>(parse_integer(service.data()).value_or(0));
  on_loopback = address.starts_with("127.") || address == "[::1]";
}

std::string StationListener::url() const {
  return fmt::format("http://{}:{}/", address == "0.0.0.0" || address == "[::]" ? machine_name() : address,
                     port);
}

}  // namespace lcdrig
