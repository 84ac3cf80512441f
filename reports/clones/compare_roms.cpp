#include <fmt/core.h>

#include <algorithm>

#include "decoders/base/text.hpp"
#include "reports/clones/comparison.hpp"

namespace lcdrig {
namespace {

using Side = std::vector<Fingerprint>;

bool has_rom(const Fingerprint& part) { return part.rom.has_value(); }

/// One for each unit on which that code was read.
std::vector<Glyph> glyphs_of(const Side& side, int code) {
  std::vector<Glyph> glyphs;
  for (const Fingerprint& part : side) {
    if (const auto dots = part.rom ? part.rom->at(code) : std::nullopt) glyphs.push_back(*dots);
  }
  return glyphs;
}

/// Lower for a character that more hosts use.
int rank_of(const GlyphDifference& difference) {
  constexpr int kDegree = 0xDF;
  constexpr int kFullBlock = 0xFF;
  if (difference.code == kDegree || difference.code == kFullBlock) return 0;
  if (difference.reference == Glyph{}) return 3;
  return difference.code < 0x80 ? 1 : 2;
}

std::string some_codes(const std::vector<int>& codes) {
  constexpr std::size_t kMostNamed = 6;
  std::vector<std::string> named;
  for (const int code : codes) {
    if (named.size() < kMostNamed) named.push_back(fmt::format("0x{:02X}", code));
  }
  return join(named) +
         (codes.size() > named.size() ? fmt::format(" and {} more", codes.size() - named.size()) : "");
}

Difference difference_of(const std::vector<GlyphDifference>& glyphs) {
  std::vector<int> codes;
  std::ranges::transform(glyphs, std::back_inserter(codes), &GlyphDifference::code);
  return {"character_rom",
          "its own",
          fmt::format("other glyphs for {}", plural(codes.size(), "code")),
          true,
          fmt::format("a host shows another character where it writes {}", some_codes(codes)),
          fmt::format("write 0x{:02X}, and look at the glass", codes.front())};
}

}  // namespace

void compare_roms(Comparison& result) {
  const auto limit = [&](std::string note) {
    result.partial = true;
    result.notes.push_back(std::move(note));
  };
  const bool before = std::ranges::any_of(result.reference, has_rom);
  const bool after = std::ranges::any_of(result.candidate, has_rom);
  if (before != after)
    limit(fmt::format("The character ROMs could not be compared, as a camera read only the {}'s.",
                      before ? "reference" : "candidate"));
  if (!before || !after) return;

  std::vector<int> unread;
  for (int code = kFirstRomCode; code < kFirstRomCode + kRomCodes; ++code) {
    const auto reference = glyphs_of(result.reference, code);
    const auto candidate = glyphs_of(result.candidate, code);
    if (reference.empty() || candidate.size() < result.candidate.size()) unread.push_back(code);
    const auto other = std::ranges::find_if(
        candidate, [&](const Glyph& dots) { return std::ranges::count(reference, dots) == 0; });
    if (!reference.empty() && other != candidate.end())
      result.glyphs.push_back({static_cast<std::uint8_t>(code), reference.front(), *other});
  }
  if (!unread.empty())
    limit(fmt::format("Not compared on every unit, as no camera read them there: the characters {}.",
                      some_codes(unread)));
  std::ranges::stable_sort(result.glyphs, {}, rank_of);
  if (!result.glyphs.empty()) result.differences.push_back(difference_of(result.glyphs));
}

}  // namespace lcdrig
