#include "reports/summary/causes.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <array>

#include "decoders/base/text.hpp"
#include "reports/lots/unit_history.hpp"

namespace lcdrig {
namespace {

struct Wording {
  const char* checks;
  std::string_view words;
};

/// The first glob that matches counts.
constexpr auto kWordings = std::to_array<Wording>({
    {"Pins.NoneIsStuck", "A pin is stuck high or low"},
    {"Pins.NoneAreBridged", "Pins are shorted together"},
    {"Pins.NoneIsOpen", "A pin is open"},
    {"Pins.ContactIsSteady", "A pin makes intermittent contact"},
    {"Pins.BusIsReleasedAfterARead", "The bus is still driven after a read"},
    {"Pins.EveryPullUpIsThere", "A pull-up is missing"},
    {"Pins.*", "A pin does not carry its signal"},
    {"Supply.NoShortCircuit", "The supply or the backlight is short-circuited"},
    {"Supply.Voltage*", "The supply voltage is out of range"},
    {"Supply.CurrentAboveMinimum", "The supply current is too low"},
    {"Supply.CurrentBelowMaximum", "The supply current is too high"},
    {"Supply.BacklightConducts", "The backlight is open"},
    {"Supply.BacklightAboveMinimum", "The backlight current is too low"},
    {"Supply.BacklightBelowMaximum", "The backlight current is too high"},
    {"Interface.*", "The module does not take instructions or data"},
    {"BusTiming.ReadDataDelay", "Read data comes too late"},
    {"timing.read_data_delay", "Read data comes too late"},
    {"timing.read_data_hold", "Read data goes too soon"},
    {"BusTiming.Intermittent",
     "The fault is intermittent, and was seen only at tight or slow legal bus timing"},
    {"BusTiming.*", "The module fails at legal bus timing"},
    {"timing.*", "A limit of the bus timing is broken"},
    {"ExecutionTime.*", "An instruction takes too long"},
    {"busy.execution_time", "An instruction takes too long"},
    {"BusyFlag.*", "The busy flag does not rise"},
    {"busy.asserted", "The busy flag does not rise"},
    {"ReadyFlag.*", "The busy flag falls too early"},
    {"StatusRead.*", "A status read disturbs the module"},
    {"ReadBusyFlagAndAddress.*", "The address reads back wrong"},
    {"readback.address", "The address reads back wrong"},
    {"readback.data", "Data reads back wrong"},
    {"ReadData.*", "Data reads back wrong"},
    {"WriteData.*", "Written data is not stored"},
    {"PowerOn.*", "The reset at power-on is wrong"},
    {"Initialisation.*", "The start-up sequence does not work"},
    {"AddressCounter.*", "The address counter steps wrongly"},
    {"March.*", "The memory is faulty"},
    {"Ram.*", "The memory is faulty"},
    {"DdramMap.*", "A row of the display memory is faulty"},
    {"ClearDisplay.*", "The Clear instruction works wrongly"},
    {"ReturnHome.*", "The Home instruction works wrongly"},
    {"EntryMode.*", "The entry mode works wrongly"},
    {"DisplayControl.*", "Display on/off disturbs the module"},
    {"CursorOrDisplayShift.*", "The shift instruction works wrongly"},
    {"FunctionSet.*", "Function Set works wrongly"},
    {"Set?*ramAddress.*", "Setting an address works wrongly"},
    {"Sequences.*", "A sequence of instructions gives a wrong result"},
    {"Intermittent", "The fault is intermittent"},
    {"Hang", "The controller stops responding"},
    {"protocol.*", "A rule of the bus is broken"},
    {"Glass.AllDotsOn", "A dot never shows"},
    {"Glass.AllDotsOff", "A dot always shows"},
    {"Glass.*Checkerboard", "Dots are weak or shorted together"},
    {"Glass.EvenContrast", "The contrast is uneven"},
    {"Glass.Crosstalk", "Blank cells show ghost dots"},
    {"Glass.RowsAndColumns", "Characters show in the wrong place"},
    {"Glass.CharacterSet", "Characters are drawn wrongly"},
    {"Glass.DisplayOff", "The display does not switch off"},
    {"Glass.Cursor", "The cursor shows wrongly"},
    {"Glass.Blink", "The cursor does not blink as it should"},
    {"Glass.*Shift*", "The display does not shift as it should"},
});

/// "Lab.HoldsItsLogo" becomes "lab holds its logo".
std::string spelt_out(std::string_view id) {
  std::string words;
  char before = ' ';
  for (const char c : id) {
    if (c >= 'A' && c <= 'Z' && before >= 'a' && before <= 'z') words += ' ';
    words += c == '.' || c == '_' ? ' ' : c;
    before = c;
  }
  return lower(words);
}

}  // namespace

std::string cause_in_words(std::string_view check) {
  if (check.starts_with(kCosmeticCheck))
    return "Seen by the inspector: " + std::string{check.substr(kCosmeticCheck.size())};
  const std::string id{check.substr(0, check.find('/'))};
  for (const Wording& wording : kWordings) {
    if (::fnmatch(wording.checks, id.c_str(), 0) == 0) return std::string{wording.words};
  }
  return "Fails the check “" + spelt_out(id) + "”";
}

std::string reason_in_words(const std::string& reason, const std::vector<std::string>& checks) {
  for (const std::string& check : checks) {
    if (!reason.starts_with(check + ": ")) continue;
    // The message of a cosmetic defect says it all.
    if (check.starts_with(kCosmeticCheck)) return reason.substr(check.size() + 2);
    return cause_in_words(check) + reason.substr(check.size());
  }
  return reason;
}

std::string in_words(const LotUnit& unit, const UnitEvent& event) {
  const UnitDigest* report = unit.report_of(event);
  std::string text = report != nullptr ? reason_in_words(event.text, report->failed_checks) : event.text;
  if (!event.set_aside) return text;
  return text +
         (event.kind == UnitEvent::Kind::waiver ? " (lapsed, as the unit failed again)" : " (set aside)");
}

std::string defects_in_words(const LotUnit& unit) {
  std::vector<std::string> texts;
  for (const UnitEvent* event : unit.defects()) {
    if (std::string text = in_words(unit, *event); std::ranges::count(texts, text) == 0)
      texts.push_back(std::move(text));
  }
  return join(texts, "; ");
}

}  // namespace lcdrig
