// look: reads a photograph of a glass, and judges its dots.
#include <fmt/format.h>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/base/text.hpp"
#include "decoders/glass/corner_fit.hpp"
#include "decoders/glass/photograph_pair.hpp"
#include "decoders/glass/rival_fits.hpp"
#include "decoders/glass/text_judge.hpp"
#include "reports/records/look_record.hpp"
#include "rig/cli/outputs.hpp"
#include "rig/commands/commands.hpp"
#include "rig/terminal/views.hpp"

namespace lcdrig {
namespace {

using Kind = Outputs::Kind;
using TextRows = std::vector<std::u32string>;

Corners parse_corners(const std::string& text) {
  std::vector<double> numbers;
  const std::vector<std::string_view> parts = split(text, ',');
  for (const std::string_view part : parts) {
    if (const std::optional<double> number = parse_number(trim(part))) numbers.push_back(*number);
  }
  Corners corners;
  if (parts.size() != 2 * corners.size() || numbers.size() != parts.size())
    throw InputError("--corners: " + quote(text) +
                     " is not eight numbers: give X,Y for each corner, clockwise from the top left");
  for (std::size_t i = 0; i < corners.size(); ++i) corners[i] = {numbers[2 * i], numbers[(2 * i) + 1]};
  return corners;
}

/// Rows that are not given are blank.
TextRows parse_rows(const std::vector<std::string>& given, GlassShape shape) {
  if (std::ssize(given) > shape.rows)
    throw InputError(
        fmt::format("--expect: {} rows were given, and the glass has {}", given.size(), shape.rows));
  TextRows rows;
  for (const std::string& row : given) {
    rows.push_back(as_displayed(to_utf32(row)));
    if (std::ssize(rows.back()) > shape.columns)
      throw InputError(fmt::format("--expect: {} is longer than a row of {}", quote(row), shape.columns));
  }
  rows.resize(index_of(shape.rows));
  for (std::u32string& row : rows) row.resize(index_of(shape.columns), U' ');
  return rows;
}

GlassText glass_text(const TextRows& rows) {
  GlassText text;
  for (const std::u32string& row : rows) text.text.push_back(to_utf8(row));
  return text;
}

/// Adds what differs from the expected text to what a pair of pictures has shown already.
void add_text_faults(LookRecord& record, const TextJudgement& text, std::vector<WrongDot>& symptoms) {
  const auto merge = [](std::vector<WrongDot>& dots, const std::vector<WrongDot>& more) {
    const auto place = [](const WrongDot& dot) { return std::tuple{dot.row, dot.column, dot.y, dot.x}; };
    dots.insert(dots.end(), more.begin(), more.end());
    std::ranges::stable_sort(dots, {}, [&](const WrongDot& dot) {
      return std::pair{place(dot), dot.kind == DotFault::borderline};
    });
    dots.erase(std::ranges::unique(dots, {}, place).begin(), dots.end());
  };
  merge(record.glass.defects, text.defects);
  merge(symptoms, text.symptoms);
  record.findings = text.misread;
  if (text.left_out > 0)
    record.notes.push_back("Not judged, for want of a drawing: " + plural(text.left_out, "character") + ".");
  if (!text.misread.empty())
    record.notes.emplace_back(
        "If the module was sent other text than --expect gives, its glass may be sound.");
}

void print_look(const Console& console, const LookRecord& record, GlassShape shape) {
  const std::string edge = to_utf8(std::u32string(index_of(shape.columns), U'─'));
  console.line("  ┌" + edge + "┐");
  for (const std::string& row : record.display.text) console.line({{"  │"}, {row, Tone::strong}, {"│"}});
  console.line("  └" + edge + "┘");
  std::vector<std::string> corners;
  for (const Pixel at : record.glass.corners) corners.push_back(fmt::format("{:.0f},{:.0f}", at.x, at.y));
  console.line(fmt::format("{} display, {:.1f} pixels a dot, corners {}",
                           record.glass.negative ? "Negative" : "Positive", record.glass.pitch,
                           join(corners, ",")));
  for (const std::string& finding : record.findings) console.line("  " + finding, Tone::bad);
  for (const std::string& note : record.notes) console.line(note);
  if (!record.verdict) {
    console.line("No dot was judged. To judge them, give the text with --expect.");
    return;
  }
  const auto doubtful =
      index_of(std::ranges::count(record.glass.defects, DotFault::borderline, &WrongDot::kind));
  print_verdict_line(console, *record.verdict, false,
                     fmt::format("{}, {} unresolved (the limits are assumed)",
                                 plural(record.glass.defects.size() - doubtful, "wrong dot"), doubtful));
}

struct LookAtPhotograph {
  std::vector<std::string> files, expect;
  std::string geometry;
  Text corners;
  Outputs outputs{Kind::json};

  Options options() {
    return Options{{"PHOTO", "FILE", "A JPEG or PNG, or two of opposite patterns", &files},
                   {"--geometry", "COLUMNSxROWS", "The shape of the module, such as 16x2", &geometry},
                   {"--corners", "X,Y,X,Y,X,Y,X,Y",
                    "The outer corners of the dots in pixels, clockwise from the top left", &corners},
                   {"--expect", "ROW", "The text that a row should show, once for each row", &expect}} +
           outputs.options();
  }

  [[nodiscard]] std::vector<Picture> pictures() const {
    if (files.empty() || files.size() > 2)
      throw InputError("give one photograph, or two of opposite patterns");
    std::vector<Picture> read;
    for (const std::string& file : files) {
      const std::string bytes = read_file(file, kLargestPictureFile);
      with_context(file, [&] { read.push_back(decode_picture(bytes)); });
    }
    if (read.size() == 1 && !corners)
      throw InputError("one photograph needs --corners; two opposite checkerboards do not");
    return read;
  }

  [[nodiscard]] LookRecord look(const Geometry& module) const {
    const GlassShape shape = GlassShape::of(module);
    const TextRows expected = parse_rows(expect, shape);
    const std::vector<Picture> shots = pictures();
    PhotographPair pair{shots.front(), shots.back()};
    if (!corners) {
      pair.find(shape);
      return judge(pair, module, expected);
    }
    const Corners given = parse_corners(*corners);
    for (const Picture& shot : shots) with_context("--corners", [&] { check_corners(shot, given, shape); });
    const auto unless_amiss = [&](const DotGrid& grid) -> std::optional<LookRecord> {
      pair.in_first = grid;
      try {
        LookRecord record = judge(pair, module, expected);
        return record.verdict == Verdict::fail ? std::nullopt : std::optional{std::move(record)};
      } catch (const InputError&) {
        return std::nullopt;
      }
    };
    if (shots.size() == 2) pair.in_second = fit_corners(pair.second, given, shape).grid;
    if (auto record = unless_amiss(fit_corners(pair.first, given, shape).grid)) return std::move(*record);

    // The glass fails only if it does so wherever the dots may lie.
    const std::vector<DotGrid> rivals = rival_fits(pair.first, given, shape);
    pair.in_first = rivals.front();
    if (shots.size() == 2) pair.in_second = rival_fits(pair.second, given, shape).front();
    LookRecord best = judge(pair, module, expected);
    if (best.verdict == Verdict::fail && std::any_of(rivals.begin() + 1, rivals.end(), unless_amiss))
      throw InputError(
          "whether any dot is wrong depends on where the corners lie: give --corners more exactly");
    return best;
  }

  /// With one photograph, the pair has it twice.
  [[nodiscard]] LookRecord judge(const PhotographPair& pair, const Geometry& module,
                                 const TextRows& expected) const {
    const bool two = files.size() == 2;
    LookRecord record;
    if (!corners) {
      record.notes.emplace_back(
          "Checkerboards do not show which way up the glass is. The first corner is taken as its top left.");
      if (pair.place_in_doubt)
        record.notes.emplace_back(
            "Whole characters at an edge do not switch, or --geometry is too large. Give --corners to say "
            "where the glass ends.");
    }
    const Photograph photograph(pair.first, pair.in_first);
    if (!two && !photograph.legible())
      throw InputError("what shows between the corners is not characters: check --corners and --geometry");
    record.photographs = files;
    record.display = glass_text(photograph.text());
    record.glass.corners = pair.in_first.corners;
    record.glass.pitch = pair.in_first.pitch;
    record.glass.negative =
        photograph.blank() && two ? is_negative(pair.second, pair.in_second) : photograph.negative();
    record.glass.width = pair.first.width;
    record.glass.height = pair.first.height;
    if (two) record.glass.defects = pair.wrong_dots(record.glass.negative);
    std::vector<WrongDot> symptoms = record.glass.defects;
    if (!expect.empty()) {
      record.expected = glass_text(expected);
      add_text_faults(record, judge_text(photograph, expected), symptoms);
    }
    const std::vector<std::string> patterns = diagnose_dots(symptoms, module);
    record.findings.insert(record.findings.begin(), patterns.begin(), patterns.end());
    if (two || !expect.empty()) {
      const bool sound = std::ranges::all_of(
          record.glass.defects, [](const WrongDot& dot) { return dot.kind == DotFault::borderline; });
      record.verdict = sound ? Verdict::pass : Verdict::fail;
    }
    return record;
  }

  [[nodiscard]] int run() const {
    const Console console = outputs.console({files.begin(), files.end()});
    const Geometry module = Geometry::parse(geometry);
    LookRecord record = look(module);
    print_look(console, record, GlassShape::of(module));
    outputs.write(Kind::json, [&] { return to_json(record); });
    return record.verdict ? exit_code(*record.verdict) : kExitPass;
  }
};

}  // namespace

Command look_command() {
  return make_command<LookAtPhotograph>("look", "Read a photograph of a module, and judge its dots");
}

}  // namespace lcdrig
