#pragma once

#include "decoders/glass/picture.hpp"

namespace lcdrig {

/// The picture as it is stored, whatever its Exif data say. Throws InputError if any part of it is missing.
Picture decode_jpeg(std::string_view file);

}  // namespace lcdrig
