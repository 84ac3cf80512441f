#include "rig/terminal/console.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"
#include "decoders/base/text.hpp"
#include "decoders/hd44780/font.hpp"

namespace lcdrig {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

std::string_view setting(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr ? value : "";
}

std::size_t width_of(std::string_view text) { return to_utf32(printable(text)).size(); }

}  // namespace

Console::Console(std::FILE* stream)
    : stream_(stream),
      terminal_(::isatty(::fileno(stream)) != 0 && setting("TERM") != "dumb"),
      colour_(terminal_ && setting("NO_COLOR").empty()) {}

void Console::raw(std::string_view bytes) const {
  // A failure leaves the stream's error flag set, which `finish` reports.
  static_cast<void>(std::fwrite(bytes.data(), 1, bytes.size(), stream_));
  if (terminal_) static_cast<void>(std::fflush(stream_));
}

std::string Console::painted(std::string_view text, Tone tone) const {
  constexpr auto kCodes = spelled("", "1", "2", "1;32", "1;31", "1;33", "1;35");
  if (!colour_ || tone == Tone::plain) return printable(text);
  return fmt::format("\x1b[{}m{}\x1b[0m", kCodes.at(index_of(tone)), printable(text));
}

void Console::line(const std::vector<Piece>& pieces) const {
  std::string text{terminal_ ? kEraseLine : ""};
  for (const Piece& piece : pieces) text += painted(piece.text, piece.tone);
  raw(text + '\n');
}

void Console::prompt(std::string_view text) const {
  raw(std::string{terminal_ ? kEraseLine : ""} + painted(text, Tone::strong));
  static_cast<void>(std::fflush(stream_));
}

void Console::table(const std::vector<Row>& rows) const {
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  for (const Row& row : rows) {
    std::string text;
    for (std::size_t i = 0; i < row.size(); ++i)
      text.append("  ").append(row[i]).append(widths[i] - width_of(row[i]), ' ');
    text.erase(text.find_last_not_of(' ') + 1);
    line(text, &row == rows.data() ? Tone::strong : Tone::plain);
  }
}

std::size_t Console::columns() const {
  winsize size{};
  return terminal_ && ::ioctl(::fileno(stream_), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col
                                                                                            : 80;
}

void Console::banner(std::string_view word, Tone tone) const {
  const std::size_t scale = std::min<std::size_t>(2, (columns() - 1) / ((6 * word.size()) + 2));
  if (!terminal_ || scale == 0) return;
  line();
  for (std::size_t row = 0; row < 7; ++row) {
    std::string text = "  ";
    for (const char letter : word) {
      const int dots = glyph(static_cast<std::uint8_t>(letter)).value_or(Glyph{})[row] << 1;
      for (std::size_t i = 0; i < 6 * scale; ++i) text += (dots & (0x20 >> (i / scale))) != 0 ? "█" : " ";
    }
    line(text, tone);
  }
  line();
}

void Console::progress(std::size_t done, std::size_t total, std::string_view what) const {
  constexpr std::size_t kBar = 20;
  if (!terminal_) return;
  std::string text;
  for (std::size_t i = 0; i < kBar; ++i) text += i * total < done * kBar ? "█" : "░";
  text += fmt::format(" {} of {}  {}", done + 1, total, printable(what));
  raw(std::string{kEraseLine} + to_utf8(to_utf32(text).substr(0, columns() - 1)));
}

void Console::clear_screen() const { raw(terminal_ ? "\x1b[H\x1b[2J" : "\n"); }

void Console::complain(std::string_view message) {
  static_cast<void>(std::fflush(stdout));
  Console{stderr}.line({{"lcdrig: ", Tone::bad}, {std::string{message}}});
}

void Console::finish() {
  const bool flushed = std::fflush(stdout) == 0;
  if (flushed && std::ferror(stdout) == 0) return;
  std::string cause = flushed ? "check the file or device that it goes to" : system_error_text();
  pollfd output{STDOUT_FILENO, POLLOUT, 0};
  if ((::fcntl(STDOUT_FILENO, F_GETFL) & O_ACCMODE) == O_RDONLY) {
    cause = "it is closed; to discard it, send it to /dev/null";
  } else if (::poll(&output, 1, 0) > 0 && (output.revents & (POLLERR | POLLHUP)) != 0) {
    cause = "the program or terminal that read it has closed it";
  }
  std::clearerr(stdout);
  throw BenchError("cannot write to standard output: " + cause);
}

}  // namespace lcdrig
