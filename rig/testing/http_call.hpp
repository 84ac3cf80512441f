// HTTP for tests, byte for byte as they write it, to a server of their own on loopback.
#pragma once

#include <map>

#include "rig/testing/program.hpp"

namespace lcdrig::test {

struct HttpReply {
  /// 0 if the connection ended without a reply.
  int status = 0;
  std::string head, body;

  [[nodiscard]] Document json() const { return Document::parse(body); }
};

using Headers = std::map<std::string, std::string>;

/// Throws if nothing listens there.
Descriptor connect_to_port(int port);
/// Throws if it does not come within a minute.
HttpReply read_reply(const Descriptor& socket);
HttpReply send_bytes(int port, std::string_view bytes);
/// `line` is such as "GET /". `headers` overrule Host and Content-Type.
HttpReply http_call(int port, const std::string& line, Headers headers = {}, const std::string& body = {});

}  // namespace lcdrig::test
