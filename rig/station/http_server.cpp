// Beast parses, and poll() waits. Asio's sockets would add more to the build than all the rest of this
// folder.
#include "rig/station/http_server.hpp"

#include <fmt/core.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/socket.h>

#include <algorithm>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <csignal>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "fixtures/link/cancellation.hpp"

namespace lcdrig {
namespace {

namespace http = boost::beast::http;

std::string on_the_wire(const HttpResponse& response, bool closing, bool with_body) {
  const auto status = static_cast<unsigned>(response.status);
  return fmt::format(
             "HTTP/1.1 {} {}\r\nContent-Type: {}\r\nContent-Length: {}\r\n"
             "Content-Security-Policy: {}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n"
             "X-Content-Type-Options: nosniff\r\nCross-Origin-Resource-Policy: same-origin\r\n"
             "Referrer-Policy: same-origin\r\nCache-Control: no-store\r\n{}{}\r\n",
             status, std::string{http::obsolete_reason(http::int_to_status(status))}, response.type,
             response.body.size(), response.policy,
             response.set_cookie.empty() ? "" : "Set-Cookie: " + response.set_cookie + "\r\n",
             closing ? "Connection: close\r\n" : "") +
         (with_body ? response.body : "");
}

HttpResponse refusal_for(const boost::beast::error_code& error) {
  if (error == http::error::body_limit) {
    return {HttpStatus::body_too_large,
            fmt::format("A request's body may have {} kB at most.\n", HttpServer::kLargestBody >> 10)};
  }
  if (error == http::error::header_limit) {
    return {HttpStatus::header_too_large,
            fmt::format("A request's header may have {} kB at most.\n", HttpServer::kLargestHeader >> 10)};
  }
  return {HttpStatus::bad_request, fmt::format("This is not HTTP: {}.\n", error.message())};
}

class HttpConnection {
 public:
  explicit HttpConnection(Descriptor socket) : socket_(std::move(socket)) {}

  [[nodiscard]] pollfd wanted() const {
    return {socket_.get(), static_cast<short>(unsent_.empty() ? POLLIN : POLLOUT), 0};
  }
  [[nodiscard]] bool is_over() const { return !socket_ || (!request_ && WallClock::now() > deadline_); }
  /// It is owed no response.
  [[nodiscard]] bool is_idle() const { return !request_ && unsent_.empty(); }

  void advance(const HttpServer::Handler& handler) {
    flush();
    if (unsent_.empty()) receive();
    while (socket_ && unsent_.empty() && (request_ || parse())) {
      const auto response = response_from(handler);
      if (!response) return;
      respond(*response);
    }
  }

  void refuse(const HttpResponse& response) {
    closing_ = true;
    respond(response);
  }

 private:
  [[nodiscard]] std::optional<HttpResponse> response_from(const HttpServer::Handler& handler) const {
    try {
      return handler(*request_, WallClock::now() < deadline_);
    } catch (const InputError& error) {
      return HttpResponse{HttpStatus::bad_request, error.what()};
    } catch (const std::exception& error) {
      return HttpResponse{HttpStatus::failed, error.what()};
    }
  }

  void receive() {
    std::array<char, 16384> bytes{};
    const ssize_t got = ::recv(socket_.get(), bytes.data(), bytes.size(), 0);
    // After a refusal the rest is read and dropped. Closing on unread bytes would lose the client its answer.
    if (got > 0 && !closing_) unread_.append(bytes.data(), static_cast<std::size_t>(got));
    if (got == 0 || (got < 0 && errno != EAGAIN) ||
        unread_.size() > HttpServer::kLargestHeader + HttpServer::kLargestBody + bytes.size())
      socket_.close();
  }

  /// True once a request is whole.
  bool parse() {
    if (!parser_) {
      parser_ = std::make_unique<http::request_parser<http::string_body>>();
      parser_->header_limit(HttpServer::kLargestHeader);
      parser_->body_limit(HttpServer::kLargestBody);
    }
    while (!parser_->is_done()) {
      if (unread_.empty() || closing_) return false;
      boost::beast::error_code error;
      const std::size_t used = parser_->put(boost::asio::buffer(unread_), error);
      unread_.erase(0, used);
      if (error && error != http::error::need_more) refuse(refusal_for(error));
      if (error || used == 0) return false;
    }
    const auto message = std::exchange(parser_, nullptr)->release();
    const std::string target{message.target()};
    const std::size_t mark = std::min(target.find('?'), target.size());
    request_ = HttpRequest{.method = std::string{message.method_string()},
                           .path = target.substr(0, mark),
                           .query = target.substr(std::min(mark + 1, target.size())),
                           .body = message.body()};
    for (const auto& field : message) {
      std::string& value = request_->headers[lower(std::string{field.name_string()})];
      value += (value.empty() ? "" : ", ") + std::string{field.value()};
    }
    closing_ = !message.keep_alive();
    deadline_ = WallClock::now() + HttpServer::kLongestHold;
    return true;
  }

  void respond(const HttpResponse& response) {
    unsent_ = on_the_wire(response, closing_, !request_ || request_->method != "HEAD");
    request_.reset();
    deadline_ = WallClock::now() + HttpServer::kPatience;
    flush();
  }

  void flush() {
    if (unsent_.empty()) return;
    const ssize_t sent = ::send(socket_.get(), unsent_.data(), unsent_.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EAGAIN) socket_.close();
    if (sent <= 0) return;
    unsent_.erase(0, static_cast<std::size_t>(sent));
    deadline_ = WallClock::now() + HttpServer::kPatience;
    if (closing_ && unsent_.empty()) ::shutdown(socket_.get(), SHUT_WR);
  }

  Descriptor socket_;
  std::string unread_, unsent_;
  std::unique_ptr<http::request_parser<http::string_body>> parser_;
  std::optional<HttpRequest> request_;
  /// With a request, the end of its hold.
  Deadline deadline_ = WallClock::now() + HttpServer::kPatience;
  bool closing_ = false;
};

/// At the limit the oldest idle connection goes, so that silent ones cannot lock the operator out.
void admit(Descriptor socket, std::vector<HttpConnection>& connections) {
  const int on = 1;
  ::setsockopt(socket.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  HttpConnection fresh{std::move(socket)};
  if (connections.size() >= HttpServer::kMostConnections) {
    const auto idle = std::ranges::find_if(connections, &HttpConnection::is_idle);
    if (idle == connections.end()) {
      fresh.refuse({HttpStatus::unavailable, fmt::format("The station serves {} connections at most.\n",
                                                         HttpServer::kMostConnections)});
      return;
    }
    connections.erase(idle);
  }
  connections.push_back(std::move(fresh));
}

}  // namespace

HttpServer::HttpServer(Descriptor listener, Handler handler)
    : listener_(std::move(listener)),
      waker_(::eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)),
      handler_(std::move(handler)) {
  if (!waker_) throw BenchError("cannot start the server: " + system_error_text());
  // A stop signal must interrupt the waits of the thread that drives the bench.
  sigset_t every{}, before{};
  ::sigfillset(&every);
  ::pthread_sigmask(SIG_BLOCK, &every, &before);
  thread_ = std::thread{[this] { serve(); }};
  ::pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

HttpServer::~HttpServer() {
  stopping_ = true;
  wake();
  thread_.join();
}

void HttpServer::wake() const { ::eventfd_write(waker_.get(), 1); }

void HttpServer::serve() const {
  constexpr int kTickMs = 250;
  std::vector<HttpConnection> connections;
  while (!stopping_) {
    std::vector<pollfd> wanted{{listener_.get(), POLLIN, 0}, {waker_.get(), POLLIN, 0}};
    std::ranges::transform(connections, std::back_inserter(wanted), &HttpConnection::wanted);
    ::poll(wanted.data(), wanted.size(), kTickMs);
    eventfd_t wakes = 0;
    ::eventfd_read(waker_.get(), &wakes);
    for (HttpConnection& connection : connections) connection.advance(handler_);
    std::erase_if(connections, [](const HttpConnection& connection) { return connection.is_over(); });
    if (Descriptor socket{::accept4(listener_.get(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC)})
      admit(std::move(socket), connections);
  }
}

}  // namespace lcdrig
