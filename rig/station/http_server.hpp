#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <thread>

#include "decoders/base/files.hpp"
#include "rig/station/http.hpp"

namespace lcdrig {

/// An HTTP/1.1 server on a thread of its own, which takes no signal.
class HttpServer {
 public:
  static constexpr std::size_t kLargestHeader = 16 << 10, kLargestBody = 16 << 10, kMostConnections = 64;
  /// To send a whole request, or to take more of a response.
  static constexpr std::chrono::seconds kPatience{15};
  static constexpr std::chrono::seconds kLongestHold{1};

  /// While `may_hold` it can answer nothing. It is then asked again after each `wake`.
  using Handler = std::function<std::optional<HttpResponse>(const HttpRequest&, bool may_hold)>;

  HttpServer(Descriptor listener, Handler handler);
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;
  ~HttpServer();

  /// From any thread.
  void wake() const;

 private:
  void serve() const;

  Descriptor listener_, waker_;
  Handler handler_;
  std::atomic<bool> stopping_ = false;
  std::thread thread_;
};

}  // namespace lcdrig
