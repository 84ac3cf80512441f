#include "rig/station/routes.hpp"

#include "decoders/base/text.hpp"
#include "rig/station/served_files.hpp"

namespace lcdrig {
namespace {

HttpResponse take_answer(StationBoard& board, const HttpRequest& request) {
  // A browser sends this type to another origin only with that origin's leave, which is never given.
  if (!lower(request.header("content-type")).starts_with("application/json"))
    return {HttpStatus::unsupported_type, "An answer must be sent as application/json.\n"};
  if (!board.offer(from_json<PageAnswer>(request.body, "the answer")))
    return {HttpStatus::conflict, "That question is no longer open.\n"};
  board.hear_a_page();
  return {.body = to_json(board.state()), .type = "application/json"};
}

}  // namespace

std::optional<HttpResponse> StationRoutes::operator()(const HttpRequest& request, bool may_hold) const {
  if (auto refusal = gate.refusal(request)) return refusal;
  const std::string_view path = request.path;
  if (request.method == "POST" && path == "/api/answer") return take_answer(board, request);
  if (request.method != "GET" && request.method != "HEAD")
    return HttpResponse{HttpStatus::method_not_allowed, "The station takes GET, and POST at /api/answer.\n"};
  if (path == "/api/state") {
    board.hear_a_page();
    if (may_hold && request.parameter("after") == std::to_string(board.version())) return std::nullopt;
    return HttpResponse{.body = to_json(board.state()), .type = "application/json"};
  }
  if (path == "/api/frame") return HttpResponse{.body = board.frame(), .type = "image/jpeg"};
  if (path.starts_with(kReportsUrl)) return report_file(root, path.substr(kReportsUrl.size()));
  HttpResponse response = page_file(path.substr(path.starts_with('/') ? 1 : 0));
  if (path == "/") response.set_cookie = gate.pass();
  return response;
}

}  // namespace lcdrig
