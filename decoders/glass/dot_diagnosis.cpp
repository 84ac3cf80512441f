// From wrong dots to the line or the chip that they have in common.
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "decoders/base/text.hpp"
#include "decoders/glass/glass_record.hpp"

namespace lcdrig {
namespace {

using Dots = std::vector<WrongDot>;
constexpr std::size_t kMostSingleDots = 3;

/// Counted from 1, as people do: "3", "1 and 3" or "9 to 16".
std::string numbers(const std::set<int>& from_zero) {
  const int first = *from_zero.begin() + 1;
  const int last = *from_zero.rbegin() + 1;
  if (from_zero.size() > 2 && last - first + 1 == std::ssize(from_zero))
    return fmt::format("{} to {}", first, last);
  std::vector<std::string> others;
  for (const int number : from_zero) {
    if (number + 1 != last) others.push_back(std::to_string(number + 1));
  }
  return others.empty() ? std::to_string(last) : fmt::format("{} and {}", join(others), last);
}

std::string named(std::string_view noun, const std::set<int>& from_zero) {
  return fmt::format("{}{} {}", noun, from_zero.size() > 1 ? "s" : "", numbers(from_zero));
}

std::set<int> values(const Dots& dots, int WrongDot::*field) {
  std::set<int> found;
  for (const WrongDot& dot : dots) found.insert(dot.*field);
  return found;
}

DotFault commonest(const Dots& dots) {
  return std::ranges::max(all<DotFault>(), {},
                          [&](DotFault kind) { return std::ranges::count(dots, kind, &WrongDot::kind); });
}

std::string_view looks(DotFault kind) {
  return spelled("missing", "always on", "faint", "doubtful")[index_of(kind)];
}

class Diagnosis {
 public:
  Diagnosis(Dots dots, const Geometry& geometry) : left_(std::move(dots)), columns_(geometry.columns) {
    std::erase_if(left_, [](const WrongDot& dot) { return dot.kind == DotFault::borderline; });
    name_cells();
    name_dot_rows();
    name_dot_columns();
    name_single_dots();
  }

  std::vector<std::string> texts;

 private:
  using Key = std::function<int(const WrongDot&)>;

  /// Takes out the dots of every group in one row of cells that has at least `least`, and returns them by
  /// group.
  std::map<int, Dots> take(const Key& group, int least) {
    std::map<std::pair<int, int>, int> counts;
    for (const WrongDot& dot : left_) ++counts[{group(dot), dot.row}];
    std::map<int, Dots> taken;
    std::erase_if(left_, [&](const WrongDot& dot) {
      if (counts[{group(dot), dot.row}] < least) return false;
      taken[group(dot)].push_back(dot);
      return true;
    });
    return taken;
  }

  /// Two lines that are shorted show half of each other's pattern, so both look faint.
  static bool merge_if_shorted(std::map<int, Dots>& lines, int line) {
    const auto next = lines.find(line + 1);
    if (next == lines.end() || commonest(lines[line]) != DotFault::weak ||
        commonest(next->second) != DotFault::weak)
      return false;
    lines[line].insert(lines[line].end(), next->second.begin(), next->second.end());
    lines.erase(next);
    return true;
  }

  static std::string cause(std::string_view line, DotFault kind, bool shorted) {
    if (shorted) return fmt::format("two {} lines are shorted", line);
    if (kind == DotFault::stuck) return fmt::format("a {} line is shorted or stuck", line);
    return fmt::format(
        fmt::runtime(kind == DotFault::dead ? "an open {} line" : "a poor contact on a {} line"), line);
  }

  void name_cells() {
    Dots dots;
    for (const auto& [column, cell] : take(&WrongDot::column, 30))
      dots.insert(dots.end(), cell.begin(), cell.end());
    if (dots.empty()) return;
    const auto columns = values(dots, &WrongDot::column);
    texts.push_back(fmt::format(
        "{} {} {} in {}: {}", named("character", columns), columns.size() > 1 ? "are" : "is",
        looks(commonest(dots)), named("row", values(dots, &WrongDot::row)),
        columns.size() >= 4 ? "a dead driver chip, or its contacts" : "a bad contact to the glass"));
  }

  void name_dot_rows() {
    auto lines = take(&WrongDot::y, 2 * columns_);
    for (auto& [y, dots] : lines) {
      const bool shorted = merge_if_shorted(lines, y);
      texts.push_back(fmt::format("{} {} {} in {}: {}", named("dot row", values(dots, &WrongDot::y)),
                                  shorted ? "are" : "is", looks(commonest(dots)),
                                  named("row", values(dots, &WrongDot::row)),
                                  cause("common", commonest(dots), shorted)));
    }
  }

  void name_dot_columns() {
    auto lines = take([](const WrongDot& dot) { return (dot.column * kDotsAcross) + dot.x; }, 4);
    for (auto& [x, dots] : lines) {
      const bool shorted = merge_if_shorted(lines, x);
      texts.push_back(fmt::format("{} of {} {} {} in {}: {}", named("dot column", values(dots, &WrongDot::x)),
                                  named("character", values(dots, &WrongDot::column)), shorted ? "are" : "is",
                                  looks(commonest(dots)), named("row", values(dots, &WrongDot::row)),
                                  cause("segment", commonest(dots), shorted)));
    }
  }

  void name_single_dots() {
    if (left_.size() > kMostSingleDots) {
      texts.push_back(fmt::format(
          "{} are {} in {} of {}", plural(left_.size(), "dot"), looks(commonest(left_)),
          named("character", values(left_, &WrongDot::column)), named("row", values(left_, &WrongDot::row))));
      return;
    }
    for (const WrongDot& dot : left_) {
      texts.push_back(fmt::format("the dot in column {}, row {} of character {} in row {} is {}", dot.x + 1,
                                  dot.y + 1, dot.column + 1, dot.row + 1, looks(dot.kind)));
    }
  }

  Dots left_;
  int columns_;
};

}  // namespace

std::vector<std::string> diagnose_dots(const std::vector<WrongDot>& defects, const Geometry& geometry) {
  return Diagnosis{defects, geometry}.texts;
}

}  // namespace lcdrig
