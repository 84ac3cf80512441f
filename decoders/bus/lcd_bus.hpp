#pragma once

#include <memory>

#include "decoders/hd44780/bus_survey.hpp"
#include "decoders/i2c/backpack.hpp"

namespace lcdrig {

/// The lines of an LCD in someone's capture: found by their names, from the traffic, or behind an I²C
/// backpack. All failures are InputErrors.
class LcdBus {
 public:
  /// `given` is the text of --map. A capture that is not `repeatable`, as a live one, is never read twice.
  LcdBus(Capture& capture, std::string_view given, bool repeatable = true);

  /// Streams the lines, and returns when the capture ends. `start` is called once, before the first edges.
  /// Until then the map may still change, if the traffic does not fit the names.
  Picos read(const std::function<void(const BusSurvey&)>& start,
             const std::function<void(std::span<const Edge>)>& take);

  /// Looks for a second E line that has no name. False if there is none.
  bool find_second_enable();
  /// Leaves the second E line out, and says so.
  void drop_second_enable();

  [[nodiscard]] bool has_second_enable() const { return map_.second_enable.has_value(); }
  [[nodiscard]] bool behind_expander() const { return backpack_ != nullptr; }
  /// In the form that --map takes.
  [[nodiscard]] std::string map_text() const;
  /// Whatever was assumed or inferred. Complete once the capture has been read.
  [[nodiscard]] std::vector<std::string> notes() const;
  /// For a backpack whose I²C clock was sampled too slowly: the check that says so.
  [[nodiscard]] std::optional<Check> sampling() const;

 private:
  void choose_vector();
  bool infer();
  void go_behind_expander(const I2cChannels& bus);
  bool reconsider();
  [[noreturn]] void give_up() const;
  [[nodiscard]] const std::vector<std::string>& channels() const { return capture_.info().channels; }

  Capture& capture_;
  NamedChannels named_;
  ChannelMap map_{};
  std::unique_ptr<BackpackCapture> backpack_;
  bool may_reconsider_, inferred_ = false;
  std::string misnamed_;
  std::vector<std::string> notes_;
};

}  // namespace lcdrig
