// What a host sent and what the glass showed over time, for people to read.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "decoders/hd44780/screen.hpp"

namespace lcdrig {

/// One transfer, or a run of status reads.
struct ListingEntry {
  Seconds time{};
  Operation operation{};
  std::optional<std::uint8_t> value;
  std::uint64_t count = 1;
  std::string text;
};
void describe(Json& json, ListingEntry& entry);

/// Folds busy polls, and spends no time on entries past its limit.
class Listing {
 public:
  using Sink = std::function<void(ListingEntry)>;

  Listing(const Display& display, std::uint64_t limit, Sink sink)
      : display_(display), limit_(limit), sink_(std::move(sink)) {}

  void add(const Transfer& transfer, const ControllerState& state);
  void finish();
  [[nodiscard]] std::uint64_t omitted() const { return entries_ > limit_ ? entries_ - limit_ : 0; }

 private:
  void emit(ListingEntry entry, const Transfer& transfer) const;

  const Display& display_;
  std::uint64_t limit_, entries_ = 0;
  Sink sink_;
  Picos polls_began_{};
  Transfer last_poll_;
  std::uint64_t polls_ = 0;
};

struct TimedScreen {
  Seconds time{};
  Screen screen;
};
void describe(Json& json, TimedScreen& timed);

struct Expectation {
  std::string text;
  std::optional<Seconds> seen_at;
};

/// The succession of screens: each that stood long enough to be seen, or until a Clear or Home.
class ScreenLog {
 public:
  ScreenLog(const Display& display, std::size_t limit, const std::vector<std::string>& expected);

  /// Before the transfer takes effect.
  void add(const Transfer& transfer);
  void finish();

  [[nodiscard]] const std::vector<TimedScreen>& screens() const { return screens_; }
  [[nodiscard]] std::uint64_t omitted() const { return omitted_; }
  [[nodiscard]] const std::vector<Expectation>& expectations() const { return expectations_; }

 private:
  void follow();
  void keep();

  const Display& display_;
  std::size_t limit_;
  std::vector<TimedScreen> screens_;
  std::uint64_t omitted_ = 0;
  std::vector<Expectation> expectations_;
  std::uint64_t followed_ = 0, kept_ = 0;
  Picos last_transfer_{}, changed_{};
};

}  // namespace lcdrig
