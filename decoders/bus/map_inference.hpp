#pragma once

#include <optional>

#include "decoders/capture/channel_map.hpp"

namespace lcdrig {

struct InferredMap {
  ChannelMap map{};
  /// The data lines are a vector in its own order, so an exchange of lines would still show.
  bool from_vector = false;
};

enum class DataLines : std::uint8_t { any, vector_only };

/// Works out from the traffic which channel carries which signal. Signals that `fixed` has keep their
/// channels. Nothing unless one reading wins clearly. Between vectors that carry the same data, that of
/// `favoured` wins.
std::optional<InferredMap> infer_map(Capture& capture, const ChannelMap& fixed,
                                     DataLines lines = DataLines::any, const ChannelMap& favoured = {});

}  // namespace lcdrig
