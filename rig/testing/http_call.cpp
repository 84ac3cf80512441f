#include "rig/testing/http_call.hpp"

#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>

#include "decoders/base/text.hpp"

namespace lcdrig::test {

Descriptor connect_to_port(int port) {
  Descriptor socket{::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};
  const sockaddr_in address{AF_INET, htons(static_cast<std::uint16_t>(port)), {htonl(INADDR_LOOPBACK)}};
  if (::connect(socket.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
    throw std::runtime_error("cannot connect: " + system_error_text());
  return socket;
}

HttpReply read_reply(const Descriptor& socket) {
  const Deadline deadline = WallClock::now() + 1min;
  std::string received;
  while (true) {
    if (const std::size_t gap = received.find("\r\n\r\n"); gap != std::string::npos) {
      HttpReply reply{std::stoi(received.substr(9)), received.substr(0, gap), received.substr(gap + 4)};
      const std::string field = "content-length:";
      if (reply.body.size() >= std::stoul(reply.head.substr(lower(reply.head).find(field) + field.size())))
        return reply;
    }
    if (!await(socket.get(), POLLIN, deadline)) throw std::runtime_error("no reply came");
    std::array<char, 65536> bytes{};
    const ssize_t got = ::recv(socket.get(), bytes.data(), bytes.size(), 0);
    if (got <= 0) return {};
    received.append(bytes.data(), static_cast<std::size_t>(got));
  }
}

HttpReply send_bytes(int port, std::string_view bytes) {
  const Descriptor socket = connect_to_port(port);
  ::send(socket.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
  return read_reply(socket);
}

HttpReply http_call(int port, const std::string& line, Headers headers, const std::string& body) {
  headers.emplace("Host", "127.0.0.1:" + std::to_string(port));
  headers.emplace("Content-Type", "application/json");
  headers.emplace("Content-Length", std::to_string(body.size()));
  std::string request = line + " HTTP/1.1\r\n";
  for (const auto& [name, value] : headers) request.append(name).append(": ").append(value).append("\r\n");
  return send_bytes(port, request + "\r\n" + body);
}

}  // namespace lcdrig::test
