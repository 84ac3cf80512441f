#pragma once

#include "reports/lots/lot_folder.hpp"
#include "rig/station/board.hpp"

namespace lcdrig {

/// The station's page, as the desk of one lot's inspection.
class PageDesk : public Desk {
 public:
  /// A question with the supply on is given up once no page has been heard from for `longest_silence`.
  PageDesk(StationBoard& board, std::filesystem::path root, const LotFolder& folder, Seconds longest_silence)
      : board_(board), root_(std::move(root)), folder_(folder), longest_silence_(longest_silence) {}

  /// Whether the inspection ended because nobody came.
  [[nodiscard]] bool was_left() const { return was_left_; }

  [[nodiscard]] bool attended() const override { return true; }
  Answer ask(const Question& question, const KeepAlive& keep_alive) override;
  [[nodiscard]] bool wants_cosmetics() override;
  void tell(const std::string& text, Tone tone) override;
  void show_progress(const std::string& serial, std::size_t done, std::size_t total) override;
  void show_frame(std::string_view jpeg) override { board_.show_frame(jpeg); }
  void show_dots(const GlassRecord& glass) override;
  void show_verdict(const UnitRecord& record) override;
  void show_standing(const LotRecord& lot) override;

 private:
  std::optional<PageAnswer> await_page(const Question& question, const KeepAlive& keep_alive);
  void offer_a_look_over();

  StationBoard& board_;
  std::filesystem::path root_;
  const LotFolder& folder_;
  Seconds longest_silence_;
  bool testing_ = false, was_left_ = false;
  /// The lit glass of this unit has been looked over; the operator asked for that, and the test ended first.
  bool looked_over_ = false, owes_a_look_ = false;
};

}  // namespace lcdrig
