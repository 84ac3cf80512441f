// What is wrong with a picture, and so must never be held against the glass in it. Each says what to change.
#pragma once

#include "decoders/glass/dot_judge.hpp"

namespace lcdrig {

using Complaint = std::optional<std::string>;

/// Black, white or featureless.
Complaint complaint_of_light(const Picture& picture);
/// The dots are too small, or partly outside the picture.
Complaint complaint_of_framing(const DotGrid& grid, const Picture& picture);
/// Glare, something in the way, blur or noise.
Complaint complaint_of_quality(const Shading& shading, const Swing& swing);

}  // namespace lcdrig
