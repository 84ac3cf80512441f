#include "rig/terminal/keyboard.hpp"

#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <utility>

#include "decoders/base/text.hpp"
#include "fixtures/link/cancellation.hpp"

namespace lcdrig {
namespace {

/// Most scanners send a character every few milliseconds. Wireless ones, and those set to a delay, take 100
/// ms or more.
constexpr auto kBurst = 40ms;
constexpr auto kSlowScanner = 200ms;
/// A scan that has begun and has had no Enter yet is waited for this long.
constexpr auto kRestOfAScan = 1s;
constexpr std::size_t kLongestLine = 1 << 16;

class SingleKeys {
 public:
  SingleKeys() : known_(::tcgetattr(STDIN_FILENO, &before_) == 0) {
    termios now = before_;
    now.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
    now.c_cc[VMIN] = 1;
    now.c_cc[VTIME] = 0;
    if (known_) ::tcsetattr(STDIN_FILENO, TCSANOW, &now);
  }
  SingleKeys(const SingleKeys&) = delete;
  SingleKeys& operator=(const SingleKeys&) = delete;
  ~SingleKeys() {
    if (known_) ::tcsetattr(STDIN_FILENO, TCSANOW, &before_);
  }

 private:
  termios before_{};
  bool known_;
};

Deadline after(Seconds time) { return WallClock::now() + std::chrono::ceil<WallClock::duration>(time); }

}  // namespace

Keyboard::Keyboard() : terminal_(::isatty(STDIN_FILENO) != 0) {}

bool Keyboard::fill(Seconds wait) {
  if (!await(STDIN_FILENO, POLLIN, after(wait))) return true;
  std::array<char, 4096> buffer{};
  const ssize_t got = ::read(STDIN_FILENO, buffer.data(), buffer.size());
  if (got > 0) unread_.append(buffer.data(), static_cast<std::size_t>(got));
  return got > 0;
}

void Keyboard::read_to_a_pause(Seconds pause, const std::function<void()>& meanwhile) {
  for (std::size_t size = 0; size < unread_.size() && unread_.size() < kLongestLine && !stop_requested();
       meanwhile()) {
    size = unread_.size();
    fill(unread_.ends_with('\r') || unread_.ends_with('\n') ? kBurst : pause);
  }
}

void Keyboard::mark_waiting() {
  if (terminal_) return;  // `drain` drops all of that.
  for (std::size_t size = SIZE_MAX; size != unread_.size() && unread_.size() < kLongestLine; fill({}))
    size = unread_.size();
  // Whatever is still in the pipe behind so much was waiting too.
  waiting_ = unread_.size() < kLongestLine ? unread_.size() : SIZE_MAX;
}

std::optional<Keyboard::Line> Keyboard::line(Seconds patience, const std::function<void()>& meanwhile) {
  bool open = true;
  for (const Deadline deadline = after(patience); !stop_requested() && WallClock::now() < deadline;
       meanwhile(), open = fill(200ms)) {
    const auto end = unread_.find_first_of("\r\n");
    if (end == std::string::npos && open && unread_.size() < kLongestLine) continue;
    if (unread_.empty()) break;
    Line line{unread_.substr(0, end), waiting_ > 0};
    const std::size_t taken = line.text.size() + (unread_.compare(line.text.size(), 2, "\r\n") == 0 ? 2 : 1);
    unread_.erase(0, taken);
    waiting_ -= std::min(waiting_, taken);
    return line;
  }
  return std::nullopt;
}

std::optional<char> Keyboard::key(std::string_view choices, Seconds patience,
                                  const std::function<void()>& meanwhile) {
  const SingleKeys mode;
  const auto choice = [&]() -> std::optional<char> {
    const std::string typed = lower(trim(unread_));
    if (typed.size() != 1 || choices.find(typed[0]) == std::string_view::npos) return std::nullopt;
    return typed[0];
  };
  for (const Deadline deadline = after(patience); !stop_requested() && WallClock::now() < deadline;
       meanwhile()) {
    unread_.clear();
    if (!fill(200ms)) break;
    read_to_a_pause(kSlowScanner, meanwhile);
    if (const auto key = choice()) {
      unread_.clear();
      return key;
    }
    read_to_a_pause(kRestOfAScan, meanwhile);
  }
  return std::nullopt;
}

void Keyboard::drain() {
  if (!terminal_) return;
  const SingleKeys mode;
  fill(kBurst);
  // The tail of a scan that is under way would pass for a whole one.
  read_to_a_pause(kRestOfAScan, [] {});
  ::tcflush(STDIN_FILENO, TCIFLUSH);
  unread_.clear();
}

}  // namespace lcdrig
