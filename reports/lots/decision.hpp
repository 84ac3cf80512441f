// A lot's decision, worked out afresh from its reports whenever it is wanted.
#pragma once

#include "reports/lots/sampling.hpp"
#include "reports/lots/unit_history.hpp"

namespace lcdrig {

/// What is fixed when a lot is opened. A later change of the profile does not change the lot.
struct Delivery {
  static constexpr Format kFormat{"delivery", 1};

  std::string id, supplier, order, opened;
  BenchKind kind = BenchKind::hardware;
  Sampling sampling;
  Quality quality;
  std::optional<std::string> backlight;
  /// As typed for the whole delivery. A unit's own label may give others.
  std::string date_code, batch;
  std::string opened_by;
  /// Rises with each lot that is opened in a report folder, whatever the clocks say. Zero in older lots.
  std::uint64_t number = 0;
  std::string part_number{}, delivery_note{};
  /// The rejected lot that this one is, sorted or repaired. The switching rules leave it out.
  std::string resubmits{};
};

enum class Decision : std::uint8_t { accept, reject, incomplete };
constexpr auto names(Decision) { return spelled("accept", "reject", "incomplete"); }

constexpr Tone tone_of(Decision decision) {
  return std::array{Tone::good, Tone::bad, Tone::caution}.at(index_of(decision));
}

enum class LotAct : std::uint8_t { decided, signed_off, reopened, disposed };
constexpr auto names(LotAct) { return spelled("decided", "signed_off", "reopened", "disposed"); }

/// One line of a lot's history.
struct LotEvent {
  LotAct act = LotAct::decided;
  /// Both are empty for a decision that was made before the lot had a ledger.
  std::string by, made;
  /// The decision at that time.
  Decision decision = Decision::incomplete;
  /// Why the lot was reopened, what became of it, or else the reason for the decision.
  std::string reason;

  /// Such as "Signed off as ACCEPT by Inspector A on 2026-03-02 14:05 UTC: ...".
  [[nodiscard]] std::string in_words() const;
  [[nodiscard]] bool is_a_decision() const { return act == LotAct::decided || act == LotAct::signed_off; }
};

struct ClassCount {
  Plan plan;
  std::uint64_t inspected = 0, defective = 0;
  Decision decision = Decision::incomplete;
};

struct LotRecord {
  static constexpr Format kFormat{"lot", 1};

  Decision decision = Decision::incomplete;
  /// What the decision will be whatever the rest of the sample holds, if that is known.
  std::optional<Decision> certain;
  std::string reason;
  Tool tool;
  Delivery delivery;
  std::map<DefectClass, ClassCount> classes;
  std::vector<std::string> notes;
  /// What the tests of its good units left open.
  std::vector<std::string> unproved;
  std::vector<DamagedFile> damaged;
  std::vector<LotUnit> units;
  std::vector<UnitDigest> bench_errors;
  /// Every decision, sign-off and reopening, oldest first.
  std::vector<LotEvent> history;
  /// If not empty: why nothing may be added to it now. What was added would keep missing files from healing
  /// it.
  std::string why_frozen;

  [[nodiscard]] bool simulated() const { return delivery.kind == BenchKind::simulated; }
  [[nodiscard]] bool closed() const { return sign_off() != nullptr; }
  /// The sign-off that holds now, or null.
  [[nodiscard]] const LotEvent* sign_off() const;
  /// The latest decision or sign-off in the history, or null.
  [[nodiscard]] const LotEvent* last_decided() const;
  /// What last was said to have become of it, or null.
  [[nodiscard]] const LotEvent* disposition() const;
  /// Each once, in the order of the units. Reports that name nobody add none.
  [[nodiscard]] std::vector<std::string> inspectors() const;
  /// The delivery's, then those on the units' labels, each once.
  [[nodiscard]] std::vector<std::string> date_codes() const;
  [[nodiscard]] std::vector<std::string> batches() const;
  /// When the first and the last test started, in UTC. Empty if there was none.
  [[nodiscard]] std::string first_tested() const;
  [[nodiscard]] std::string last_tested() const;
  /// By `same_serial`. Null if there is none.
  [[nodiscard]] const LotUnit* unit(std::string_view serial) const;
  [[nodiscard]] std::uint64_t next_sequence() const;
  [[nodiscard]] PastLot as_history() const;
};

LotRecord decide(const Delivery& delivery, Digests reports, const std::vector<Waiver>& waivers,
                 std::vector<Amendment> amendments = {});

void describe(Json& json, Delivery& delivery);
void describe(Json& json, LotEvent& event);
void describe(Json& json, LotRecord& record);

}  // namespace lcdrig
