#include "suites/clones/rom_reader.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <span>

namespace lcdrig {
namespace {

constexpr int kCellDots = kDotsAcross * kDotsDown;
/// A level nearer than this to 0.5 says nothing.
constexpr float kDoubt = 0.15F;
/// A dot is settled when one answer leads by this many cells. One cell alone could have a fault in its DDRAM.
constexpr int kLead = 2;
constexpr std::size_t kMostTries = 6;
/// A sound 16x2 takes 16 screens. This bounds the time that a poor glass can take.
constexpr int kMostScreens = 40;
/// The two custom characters that take turns, so that no screen looks like the one before.
constexpr std::array<Glyph, 2> kMarkers{
    {{0x1F, 0x1F, 0x1F, 0x1F, 0, 0, 0, 0}, {0, 0, 0, 0, 0x1F, 0x1F, 0x1F, 0x1F}}};

/// The dots of a cell, row by row.
using DotSet = std::bitset<kCellDots>;

struct Cell {
  int row = 0, column = 0;
  DotSet sound;
};

struct Reading {
  DotSet lit, dark;
};

Reading read_cell(const DotMap<float>& levels, const Cell& cell) {
  Reading reading;
  for (int i = 0; i < kCellDots; ++i) {
    const float level =
        levels((cell.column * kDotsAcross) + (i % kDotsAcross), (cell.row * kDotsDown) + (i / kDotsAcross));
    reading.lit[index_of(i)] = level > 0.5F + kDoubt;
    reading.dark[index_of(i)] = level < 0.5F - kDoubt;
  }
  return reading;
}

/// The best first.
std::vector<Cell> cells_of(const GlassSurvey& sighting) {
  const GlassShape shape = sighting.all_on.levels.shape;
  std::vector<Cell> cells;
  for (int i = 0; i < shape.rows * shape.columns; ++i) {
    Cell cell{i / shape.columns, i % shape.columns, {}};
    const Reading one = read_cell(sighting.checkerboard.levels, cell);
    const Reading other = read_cell(sighting.inverse.levels, cell);
    cell.sound = read_cell(sighting.all_on.levels, cell).lit & read_cell(sighting.all_off.levels, cell).dark &
                 ((one.lit & other.dark) | (one.dark & other.lit));
    cells.push_back(cell);
  }
  std::ranges::stable_sort(cells, std::greater{}, [](const Cell& cell) { return cell.sound.count(); });
  return cells;
}

/// What has been seen of one code.
struct Evidence {
  int code = 0;
  /// For each dot: the cells in which it was lit, less those in which it was dark.
  std::array<int, kCellDots> votes{};
  std::vector<const Cell*> tried{};

  [[nodiscard]] DotSet open() const {
    DotSet dots;
    for (std::size_t i = 0; i < votes.size(); ++i) dots[i] = std::abs(votes.at(i)) < kLead;
    return dots;
  }

  /// How much that cell could add. Cells of one column share their segment lines, so another is preferred.
  [[nodiscard]] std::size_t use_of(const Cell* cell) const {
    if (std::ranges::count(tried, cell) > 0) return 0;
    const bool fresh_column = std::ranges::count(tried, cell->column, &Cell::column) == 0;
    return (open() & cell->sound).count() * (fresh_column ? 3 : 2);
  }

  void add(const Reading& reading, const DotSet& sound) {
    for (std::size_t i = 0; i < votes.size(); ++i) {
      if (sound[i]) votes.at(i) += static_cast<int>(reading.lit[i]) - static_cast<int>(reading.dark[i]);
    }
  }

  [[nodiscard]] Glyph dots() const {
    Glyph rows{};
    for (int i = 0; i < kCellDots; ++i) {
      if (votes.at(index_of(i)) > 0)
        rows.at(index_of(i / kDotsAcross)) |= static_cast<std::uint8_t>(0x10 >> (i % kDotsAcross));
    }
    return rows;
  }
};

/// Gives cells to the codes that have had the fewest tries. Each one's cell is then the last that it has
/// tried.
std::vector<Evidence*> place(std::vector<Evidence>& codes, std::span<const Cell> cells) {
  std::vector<const Cell*> vacant;
  for (const Cell& cell : cells) vacant.push_back(&cell);
  std::ranges::stable_sort(codes, {}, [](const Evidence& code) { return code.tried.size(); });
  std::vector<Evidence*> placed;
  for (Evidence& code : codes) {
    if (code.open().none() || code.tried.size() == kMostTries) continue;
    const auto best =
        std::ranges::max_element(vacant, {}, [&](const Cell* cell) { return code.use_of(cell); });
    if (best == vacant.end() || code.use_of(*best) == 0) continue;
    code.tried.push_back(*best);
    vacant.erase(best);
    placed.push_back(&code);
  }
  return placed;
}

Screen screen_with(GlassShape shape, const std::vector<Evidence*>& placed, std::span<const Cell> marked,
                   int marker) {
  Screen screen;
  // The viewer waits for the characters that it can draw. This leaves it those that A00 and A02 share.
  screen.rom = Rom::a02;
  screen.rows.assign(index_of(shape.rows), Codes(index_of(shape.columns), std::uint8_t{' '}));
  for (std::size_t i = 0; i < 8; ++i)
    screen.custom.emplace_back(kMarkers.at(i % 2).begin(), kMarkers.at(i % 2).end());
  const auto put = [&](const Cell& cell, int code) {
    screen.rows[index_of(cell.row)][index_of(cell.column)] = static_cast<std::uint8_t>(code);
  };
  for (const Cell& cell : marked) put(cell, marker);
  for (const Evidence* code : placed) put(*code->tried.back(), code->code);
  return screen;
}

}  // namespace

CharacterRom read_rom(const GlassSurvey& sighting, const SeeLevels& see) {
  const std::vector<Cell> cells = cells_of(sighting);
  const auto marked = std::span{cells}.first(std::min<std::size_t>(2, cells.size()));
  std::vector<Evidence> codes;
  codes.reserve(kRomCodes);
  for (int i = 0; i < kRomCodes; ++i) codes.push_back({kFirstRomCode + i});

  for (int shown = 0; shown < kMostScreens; ++shown) {
    const auto placed = place(codes, std::span{cells}.subspan(marked.size()));
    if (placed.empty()) break;
    const DotMap<float> levels = see(screen_with(sighting.all_on.levels.shape, placed, marked, shown % 2));
    for (Evidence* code : placed)
      code->add(read_cell(levels, *code->tried.back()), code->tried.back()->sound);
  }

  CharacterRom rom;
  std::ranges::sort(codes, {}, &Evidence::code);
  for (const Evidence& code : codes) {
    if (code.open().none()) rom.glyphs.push_back({static_cast<std::uint8_t>(code.code), code.dots()});
  }
  return rom;
}

}  // namespace lcdrig
