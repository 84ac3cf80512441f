#include "reports/records/unit_digest.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>

#include "decoders/base/error.hpp"
#include "decoders/base/files.hpp"

namespace lcdrig {

UnitDigest digest_of(std::string file, const UnitRecord& record) {
  UnitDigest digest{std::move(file),   record.model,           record.serial,  record.started,
                    record.bench.name, record.reason(),        record.verdict, record.bench.kind,
                    record.looked,     !record.filter.empty(), record.lot,     {},
                    record.cosmetics};
  for (const Check& check : record.checks) {
    if (check.outcome == Outcome::unresolved)
      digest.unresolved.emplace_back(check.id, check.measurement ? check.measurement->text() : check.message);
    if (check.outcome != Outcome::fail || record.verdict == Verdict::error) continue;
    digest.failed_checks.push_back(check.id);
    const std::string& cause = check.counts_as.empty() ? check.id : check.counts_as;
    if (std::ranges::count(digest.causes, cause) == 0) digest.causes.push_back(cause);
  }
  const bool contradicted =
      record.verdict != Verdict::error && Tally::of(record.checks).verdict(record.strict) != record.verdict;
  if (contradicted) throw InputError("its verdict is not what its checks give");
  if (!record.diagnosis.empty()) {
    std::ranges::stable_partition(
        digest.causes, [&](const std::string& cause) { return cause == record.diagnosis.front().cause; });
    digest.signals = record.diagnosis.front().signals;
    digest.pins = record.diagnosis.front().pins;
  }
  digest.oscillator = record.oscillator;
  digest.idd = record.idd;
  digest.vdd = record.vdd;
  digest.backlight = record.backlight;
  digest.soak = record.soak;
  digest.reference_due = record.bench.reference_due;
  digest.power_switch = record.bench.power_switch;
  digest.backlight_measured = record.backlight.has_value();
  for (const Operation operation :
       {Operation::clear_display, Operation::return_home, Operation::ddram_address, Operation::write_data}) {
    if (record.execution.contains(operation))
      digest.execution[duty_of(operation)] = record.execution.at(operation);
  }
  return digest;
}

namespace {

bool is_of_another_kind(const std::string& text) {
  constexpr auto kOthers =
      spelled("amendment", "reference", "lots", "story", "bench", "comparison", "controller", "decode",
              "delivery", "fingerprint", "lot", "model", "plan", "replay", "soak", "summary", "waiver");
  try {
    return std::ranges::count(kOthers, Json::kind_of(text, "")) > 0;
  } catch (const InputError&) {
    return false;
  }
}

void read_one(const std::filesystem::path& file, const std::filesystem::path& folder, OtherKinds others,
              Digests& into) {
  const std::string relative = file.lexically_relative(folder);
  std::string text;
  try {
    text = read_document(file);
    into.units.push_back(digest_of(relative, from_json<UnitRecord>(text, "")));
  } catch (const InputError& error) {
    if (others == OtherKinds::pass_over && is_of_another_kind(text)) return;
    const std::string_view problem = error.what();
    into.damaged.push_back({relative, std::string{problem.substr(problem.starts_with(": ") ? 2 : 0)}});
  }
}

}  // namespace

Digests read_digests(const std::filesystem::path& folder, OtherKinds others) {
  const auto files = json_files_in(folder);
  std::atomic<std::size_t> next = 0;
  std::vector<std::future<Digests>> workers(
      std::clamp<std::size_t>(files.size() / 16, 1, std::max(1U, std::thread::hardware_concurrency())));
  for (auto& worker : workers) {
    worker = std::async(std::launch::async, [&] {
      Digests part;
      for (std::size_t i = next++; i < files.size(); i = next++) read_one(files[i], folder, others, part);
      return part;
    });
  }
  Digests all;
  for (auto& worker : workers) {
    Digests part = worker.get();
    std::ranges::move(part.units, std::back_inserter(all.units));
    std::ranges::move(part.damaged, std::back_inserter(all.damaged));
  }
  std::ranges::sort(all.units, {}, [](const UnitDigest& unit) { return std::tie(unit.started, unit.file); });
  std::ranges::sort(all.damaged, {}, &DamagedFile::file);
  return all;
}

void describe(Json& json, UnitDigest& digest) {
  json.field("report", digest.file, "in the lot's folder units/");
  json.field("serial", digest.serial);
  json.field("verdict", digest.verdict);
  json.field("started", digest.started);
  json.field("bench", digest.bench);
  json.field("looked", digest.looked);
  json.unless_empty("reason", digest.reason);
  json.field("lot", digest.lot);
  json.unless_empty("failed_checks", digest.failed_checks);
  json.unless_empty("causes", digest.causes, "what the failed checks count as, the likeliest first");
  if (json.reading() && digest.causes.empty()) digest.causes = digest.failed_checks;
  json.unless_empty("cosmetics", digest.cosmetics);
  json.unless_empty("pins", digest.pins);
  json.field("oscillator_khz", digest.oscillator);
  json.field("idd_ma", digest.idd);
  json.field("vdd_v", digest.vdd);
  json.field("backlight_ma", digest.backlight);
  json.unless_empty("execution_us", digest.execution);
}

void describe(Json& json, DamagedFile& damaged) {
  json.field("file", damaged.file);
  json.field("problem", damaged.problem);
}

}  // namespace lcdrig
