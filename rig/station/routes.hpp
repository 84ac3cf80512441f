#pragma once

#include "rig/station/board.hpp"
#include "rig/station/gate.hpp"

namespace lcdrig {

/// Answers the station's URLs, as an HttpServer's handler.
struct StationRoutes {
  std::optional<HttpResponse> operator()(const HttpRequest& request, bool may_hold) const;

  const Gate& gate;
  StationBoard& board;
  std::filesystem::path root;
};

}  // namespace lcdrig
