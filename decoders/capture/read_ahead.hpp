#pragma once

#include "decoders/capture/capture.hpp"

namespace lcdrig {

/// Capture::read, with the reading on a second thread while `take` runs on the caller's. Inflating and
/// scanning cost about as much as decoding, so this halves the time. At most a megabyte of edges waits
/// between the two.
Picos read_ahead(Capture& capture, const Selection& selection, const EdgeSink& take);

}  // namespace lcdrig
