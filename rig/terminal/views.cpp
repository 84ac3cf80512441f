#include "rig/terminal/views.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "decoders/base/text.hpp"
#include "decoders/hd44780/charset.hpp"
#include "decoders/hd44780/check_id.hpp"
#include "decoders/hd44780/font.hpp"

namespace lcdrig {
namespace {

/// One fault can fail dozens of cases, and the diagnosis below them must stay on the screen.
constexpr std::size_t kMostChecksShown = 12;
constexpr std::string_view kIndent = "             ";

std::string repeated(std::string_view text, std::size_t count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

void print_glyphs(const Console& console, const std::vector<Glyph>& glyphs) {
  for (std::size_t row = 0; row < 8; row += 2) {
    std::string text = "  ";
    for (const Glyph& dots : glyphs) {
      for (int mask = 0x10; mask != 0; mask >>= 1) {
        text += spelled("·", "▀", "▄", "█")
                    .at(((dots[row] & mask) != 0 ? 1U : 0U) + ((dots[row + 1] & mask) != 0 ? 2U : 0U));
      }
      text += "  ";
    }
    console.line(text.erase(text.size() - 2));
  }
}

void print_occurrence(const Console& console, const Occurrence& occurrence, bool with_advice) {
  const std::string place =
      occurrence.test_case.empty() ? "at " + format_instant(occurrence.start) : "in " + occurrence.test_case;
  console.line(fmt::format("{}{}{}: {}", kIndent,
                           occurrence.count > 1 ? fmt::format("{} times, first ", occurrence.count) : "",
                           place, occurrence.text));
  if (with_advice && !occurrence.symptom.empty())
    console.line(fmt::format("{}  symptom: {}", kIndent, occurrence.symptom), Tone::faint);
  if (with_advice && !occurrence.cure.empty())
    console.line(fmt::format("{}  cure: {}", kIndent, occurrence.cure), Tone::faint);
}

void print_check(const Console& console, const Check& check) {
  std::string detail = check.message.empty() && check.measurement ? check.measurement->text() : check.message;
  const bool in_cases = !check.occurrences.empty() && !check.occurrences.front().test_case.empty();
  if (!check.occurrences.empty())
    detail = in_cases ? fmt::format("{} of {}", check.count, check.checked) : "";
  if (check.outcome == Outcome::unresolved && check.measurement) {
    detail = check.measurement->text() +
             (check.settling_rate ? "; " + format_rate(*check.settling_rate) + " would settle it" : "");
  }
  console.line({{fmt::format("  {:<11}", upper(name(check.outcome))), tone_of(check.outcome)},
                {check.id, check.outcome >= Outcome::warn ? Tone::strong : Tone::plain},
                {detail.empty() ? "" : "  " + detail}});
  std::uint64_t shown = 0;
  for (const Occurrence& occurrence : check.occurrences) {
    if (occurrence.outcome < Outcome::warn) break;
    print_occurrence(console, occurrence, !in_cases);
    if (in_cases) break;
    shown += occurrence.count;
  }
  if (shown > 0 && shown < check.count)
    console.line(fmt::format("{}and {} more", kIndent, check.count - shown), Tone::faint);
}

}  // namespace

void print_screen(const Console& console, const Screen& screen) {
  if (screen.rows.empty()) return;
  const std::string edge = repeated("─", screen.rows.front().size());
  console.line("  ┌" + edge + "┐");
  for (const std::string& row : screen.text()) console.line({{"  │"}, {row, Tone::strong}, {"│"}});
  console.line("  └" + edge + "┘" + (screen.on == false ? " display off" : ""));

  std::set<std::uint8_t> used;
  for (const Codes& row : screen.rows) {
    for (const auto code : row) {
      if (code && *code < 0x10 && glyph(*code, screen)) used.insert(*code % 8);
    }
  }
  std::vector<Glyph> glyphs;
  std::string legend = "  ";
  for (const std::uint8_t code : used) {
    glyphs.push_back(glyph(code, screen).value_or(Glyph{}));
    legend += "  " + character_text(code) + "    ";
  }
  if (glyphs.empty()) return;
  console.line(legend.erase(legend.size() - 4));
  print_glyphs(console, glyphs);
}

void print_dots(const Console& console, const Screen& screen, std::size_t most_cells) {
  for (const Codes& row : screen.rows) {
    std::vector<Glyph> glyphs;
    for (const auto code : std::span{row}.first(std::min({row.size(), most_cells, console.columns() / 7}))) {
      glyphs.push_back(glyph(code.value_or(' '), screen).value_or(Glyph{}));
    }
    print_glyphs(console, glyphs);
    console.line();
  }
}

void print_checks(const Console& console, const std::vector<Check>& checks, bool everything) {
  std::vector<const Check*> shown;
  for (const Check& check : checks) {
    if (everything || check.outcome > Outcome::pass) shown.push_back(&check);
  }
  if (!everything) std::ranges::stable_sort(shown, std::greater{}, &Check::outcome);
  const std::size_t count = everything || shown.size() == kMostChecksShown + 1
                                ? shown.size()
                                : std::min(shown.size(), kMostChecksShown);
  for (const Check* check : std::span{shown}.first(count)) print_check(console, *check);
  if (count < shown.size())
    console.line(fmt::format("  and {} more; --verbose shows all", shown.size() - count), Tone::faint);
}

void print_bench(const Console& console, const BenchRecord& bench) {
  if (bench.simulated()) console.line(kSimulatedNotice, Tone::caution);
  console.line("Bench: " + bench.text());
}

void print_verdict_line(const Console& console, Verdict verdict, bool simulated, std::string_view text) {
  console.line({{upper(name(verdict)), tone_of(verdict)},
                {fmt::format("{}: {}", simulated ? " (simulated)" : "", text)}});
}

void print_unit(const Console& console, const UnitRecord& record, bool verbose) {
  console.line(
      record.serial.empty() ? record.model : fmt::format("{}, serial {}", record.model, record.serial),
      Tone::strong);
  print_bench(console, record.bench);
  std::vector<std::string> figures;
  if (record.oscillator) figures.push_back(fmt::format("oscillator {:.0f} kHz", record.oscillator->value));
  if (record.vdd) figures.push_back(fmt::format("VDD {:.2f} V", record.vdd->value));
  if (record.idd) figures.push_back(fmt::format("IDD {:.2f} mA", record.idd->value));
  if (record.backlight) figures.push_back(fmt::format("backlight {:.0f} mA", record.backlight->value));
  if (!figures.empty()) console.line("Module: " + join(figures));
  if (record.resembles && (!record.resembles->empty() || record.verdict != Verdict::fail))
    console.line("Its controller resembles " + record.resemblance() + ".");
  if (record.bench.round_trips > 0) {
    console.line(fmt::format("Time: {:.2f} s on the bench, in {}", record.bench.time.count(),
                             plural(record.bench.round_trips, "round trip")));
  }
  if (record.bench.glitches > 0 && record.verdict != Verdict::error) {
    console.line(
        fmt::format(
            "The analyzer saw {} on E that the fixture did not make. Any case that had one was run "
            "again. If it recurs, shorten the probe's ground lead.",
            record.bench.glitches == 1 ? "a glitch" : fmt::format("{} glitches", record.bench.glitches)),
        Tone::caution);
  }
  // What was found while the bench was failing says nothing about the module.
  if (verbose || record.verdict != Verdict::error) print_checks(console, record.checks, verbose);
  print_unit_verdict(console, record);
  if (record.bench.power_switch && record.bench.round_trips > 0 && !record.bench.switched_off)
    console.line(kPowerInDoubt, Tone::caution);
  if (record.bench.reference_due) console.line("This bench is due for `lcdrig reference`.", Tone::caution);
  if (!record.bench.unproved.empty() && record.verdict == Verdict::pass)
    console.line("This bench does not prove " + join(record.bench.unproved) + ".", Tone::faint);
  const auto lamp = std::ranges::find(record.checks, "Supply.BacklightConducts", &Check::id);
  const bool unfailed = record.verdict == Verdict::pass || record.verdict == Verdict::inconclusive;
  if (unfailed && lamp != record.checks.end() && lamp->outcome == Outcome::skipped)
    console.line("The backlight was not tested: " + lamp->message + ".", Tone::caution);
  if (!record.looked && record.verdict == Verdict::pass)
    console.line("Nobody looked at the glass: the bus cannot see it.", Tone::faint);
}

void print_files(const Console& console, const UnitRecord& record,
                 const std::optional<std::filesystem::path>& file) {
  if (file) console.line("Report: " + file->native());
  if (file && !record.capture.empty())
    console.line("Capture: " + (file->parent_path() / record.capture).native());
}

void print_unit_verdict(const Console& console, const UnitRecord& record) {
  console.banner(record.verdict == Verdict::inconclusive ? "UNSURE" : upper(name(record.verdict)),
                 tone_of(record.verdict));
  print_verdict_line(console, record.verdict, record.bench.simulated(), Tally::of(record.checks).text());
  if (record.verdict == Verdict::error) {
    console.line("The module is neither passed nor failed: " + record.error, Tone::trouble);
    return;
  }
  for (const Diagnosis& diagnosis : record.diagnosis) {
    const bool first = &diagnosis == record.diagnosis.data();
    const auto lines = split(diagnosis.text, '\n');
    console.line(fmt::format("{}: {}", first ? "Likely cause" : "Also", lines.front()),
                 first ? Tone::strong : Tone::plain);
    for (const std::string_view evidence : std::span{lines}.subspan(1))
      console.line(fmt::format("  {}", evidence));
  }
  if (!record.diagnosis.empty() && !record.diagnosis.front().signals.empty() && !record.bench.on_jumpers()) {
    console.line(
        "A worn socket looks the same: reseat the module, and suspect the socket if the next one fails "
        "alike.",
        Tone::faint);
  }
}

void print_entry(const Console& console, const ListingEntry& entry) {
  console.line(fmt::format("{:>18}  {}  {}", format_instant(entry.time),
                           entry.value ? fmt::format("{:02X}", *entry.value) : "??", entry.text));
}

void print_decode(const Console& console, const DecodeRecord& record, bool with_screens, bool verbose) {
  const CaptureRecord& capture = record.capture;
  console.line(fmt::format("{}: {}, {} at {}, {}", capture.source, capture.format,
                           format_duration(capture.end - capture.start), format_rate(capture.sample_rate),
                           plural(capture.transfers, "transfer")),
               Tone::strong);
  if (record.simulated()) console.line(kSimulatedNotice, Tone::caution);
  std::vector<Check> checks = record.checks;
  if (!checks.empty() && checks.front().id == name(CheckId::sample_rate)) {
    print_check(console, checks.front());
    checks.erase(checks.begin());
  }
  console.line("Channels: " + capture.map);
  for (const std::string& note : record.notes) console.line(note);
  if (with_screens) {
    for (const TimedScreen& timed : record.screens) {
      console.line("At " + format_instant(timed.time) + ":");
      print_screen(console, timed.screen);
    }
    if (record.screens_omitted > 0)
      console.line(fmt::format("Up to {} more screens are past --limit.", record.screens_omitted));
    console.line("At the end:");
  }
  print_screen(console, record.display);
  print_checks(console, checks, verbose);
  print_verdict_line(console, record.verdict, record.simulated(), Tally::of(record.checks).text());
}

}  // namespace lcdrig
