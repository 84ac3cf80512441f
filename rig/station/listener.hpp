#pragma once

#include <string>
#include <string_view>

#include "decoders/base/files.hpp"

namespace lcdrig {

/// A TCP socket that listens.
struct StationListener {
  /// `where` is ADDRESS:PORT. Port 0 takes a free one. Throws InputError.
  explicit StationListener(std::string_view where);

  /// "http://127.0.0.1:8044/". For every interface at once, it has the machine's name.
  [[nodiscard]] std::string url() const;

  Descriptor socket;
  /// As in a URL, so an IPv6 address is in brackets.
  std::string address;
  int port = 0;
  bool on_loopback = false;
};

std::string machine_name();
/// Whether a host is an IP address, as a URL has it.
bool is_ip_address(const std::string& host);

}  // namespace lcdrig
