// Sound programs for a display, drawn at random.
#pragma once

#include <random>

#include "decoders/testing/trace.hpp"

namespace lcdrig::test {

/// A line of a menu, a reading or a message, no longer than `columns`.
std::string some_text(std::mt19937& random, std::size_t columns);

/// Initialises the display and fills two rows a few times.
void show_text(Trace& host, std::mt19937& random);

/// Does what products do: text in many styles, scrolling, custom characters, bars and the upper half of the
/// ROM.
void run_sound_program(Trace& host, std::mt19937& random, const Geometry& geometry);

}  // namespace lcdrig::test
