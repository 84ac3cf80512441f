#pragma once

#include <string>

namespace lcdrig {

class Links;
struct UnitRecord;
struct DecodeRecord;
struct LotRecord;
struct LotUnit;
struct ModelSummary;
struct Fingerprint;
struct Comparison;

/// With `unit`, the page says how the unit stands in its lot, which one test may not tell.
std::string to_html(const UnitRecord& record, const LotUnit* unit = nullptr);
std::string to_html(const DecodeRecord& record);
std::string to_html(const LotRecord& lot);
/// `links` lead into the lot's folder.
std::string to_html(const LotRecord& lot, const Links& links);
std::string to_html(const ModelSummary& summary);
/// `links` lead into the report folder.
std::string to_html(const ModelSummary& summary, const Links& links);
std::string to_html(const Fingerprint& fingerprint);
std::string to_html(const Comparison& comparison);

}  // namespace lcdrig
