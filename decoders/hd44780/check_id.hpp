// The decoder's checks, and what each is about.
#pragma once

#include "decoders/profiles/controller.hpp"

namespace lcdrig {

/// The first eight are in the order of `Interval`.
enum class CheckId : std::uint8_t {
  enable_cycle,
  enable_pulse_width,
  address_setup,
  address_hold,
  data_setup,
  data_hold,
  read_data_delay,
  read_data_hold,
  control_during_enable,
  write_while_busy,
  nibble_pairing,
  init_sequence,
  ddram_address,
  row_offset,
  read_direction,
  stray_pulse,
  undefined_level,
  execution_time,
  busy_asserted,
  readback_address,
  readback_data,
  undefined_instruction,
  sample_rate,
  data_lines,
  text_in_cgram,
  glyph_overlap,
  line_mode,
  bus_width,
  row_overrun,
  utf8,
  display_off,
};

enum class Subject : std::uint8_t {
  host_timing,
  module_timing,
  /// Rules that hold for any host, the fixture too.
  protocol,
  /// What the module answers.
  module,
  /// Mistakes of unknown hosts, which the fixture's own account rules out.
  intent,
  /// Whether the capture shows the bus as it is.
  capture,
};

struct CheckInfo {
  std::string_view name;
  Subject subject{};
  /// It means nothing where times are not real.
  bool timed = false;
  /// Why it is usually skipped.
  std::string_view idle = "the traffic gave no occasion to check it";
};

inline constexpr auto kChecks = [] {
  using enum Subject;
  constexpr std::string_view kNoRead = "no read was seen to change the data lines";
  constexpr std::string_view kNoAddress = "no DDRAM address was set";
  constexpr std::string_view kNoGlyph = "nothing was written to CGRAM";
  return std::to_array<CheckInfo>({
      {.name = "timing.enable_cycle", .subject = host_timing, .timed = true},
      {.name = "timing.enable_pulse_width", .subject = host_timing, .timed = true},
      {.name = "timing.address_setup", .subject = host_timing, .timed = true},
      {.name = "timing.address_hold", .subject = host_timing, .timed = true},
      {.name = "timing.data_setup", .subject = host_timing, .timed = true},
      {.name = "timing.data_hold", .subject = host_timing, .timed = true},
      {.name = "timing.read_data_delay", .subject = module_timing, .timed = true, .idle = kNoRead},
      {.name = "timing.read_data_hold", .subject = module_timing, .timed = true, .idle = kNoRead},
      {.name = "protocol.control_during_enable", .subject = protocol},
      {.name = "protocol.write_while_busy", .subject = protocol, .timed = true},
      {.name = "protocol.nibble_pairing", .subject = protocol, .idle = "there was no 4-bit traffic"},
      {.name = "protocol.init_sequence", .subject = protocol, .idle = "no initialisation was seen"},
      {.name = "protocol.ddram_address", .subject = protocol, .idle = kNoAddress},
      {.name = "protocol.row_offset", .subject = intent, .idle = kNoAddress},
      {.name = "protocol.read_direction", .subject = intent, .idle = "no data was read"},
      {.name = "protocol.stray_pulse", .subject = intent},
      {.name = "protocol.undefined_level", .subject = intent},
      {.name = "busy.execution_time",
       .subject = module,
       .timed = true,
       .idle = "no status read timed an instruction"},
      {.name = "busy.asserted",
       .subject = module,
       .timed = true,
       .idle = "no status read came while the module had to be busy"},
      {.name = "readback.address",
       .subject = module,
       .idle = "no status read came while the address was known"},
      {.name = "readback.data", .subject = module, .idle = "no known cell was read"},
      {.name = "protocol.undefined_instruction", .subject = intent},
      {.name = "capture.sample_rate", .subject = capture},
      {.name = "wiring.data_lines", .subject = capture, .idle = "too little of the traffic looks like text"},
      {.name = "usage.text_in_cgram", .subject = intent, .idle = kNoGlyph},
      {.name = "usage.glyph_overlap", .subject = intent, .idle = kNoGlyph},
      {.name = "usage.line_mode", .subject = intent, .idle = "no text followed a function set"},
      {.name = "usage.bus_width", .subject = intent, .idle = "there was no function set"},
      {.name = "usage.row_overrun",
       .subject = intent,
       .idle = "no text went to a known place on a known glass"},
      {.name = "usage.utf8", .subject = intent, .idle = "no text was written"},
      {.name = "usage.display_off", .subject = intent, .idle = "it is not known whether the display is on"},
  });
}();
static_assert(kChecks.size() == index_of(CheckId::display_off) + 1);

constexpr auto names(CheckId) {
  std::array<std::string_view, kChecks.size()> spelling{};
  for (std::size_t i = 0; i < spelling.size(); ++i) spelling[i] = kChecks[i].name;
  return spelling;
}

constexpr const CheckInfo& info(CheckId id) { return kChecks[index_of(id)]; }
constexpr CheckId check_of(Interval interval) { return static_cast<CheckId>(interval); }

/// Whether breaking it is the module's doing.
constexpr bool judges_module(CheckId id) {
  return info(id).subject == Subject::module || info(id).subject == Subject::module_timing;
}

}  // namespace lcdrig
