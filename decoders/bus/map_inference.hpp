#pragma once

#include <optional>

#include "decoders/capture/channel_map.hpp"

namespace lcdrig {

/// Works out from the start of the traffic which channel carries which signal, among the first 32.
/// Signals that `fixed` has keep their channels. Nothing unless one reading wins clearly.
std::optional<ChannelMap> infer_map(Capture& capture, const ChannelMap& fixed);

}  // namespace lcdrig
