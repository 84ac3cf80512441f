#include "reports/export/junit.hpp"

#include <fmt/core.h>

#include <pugixml.hpp>
#include <sstream>

#include "decoders/base/text.hpp"

namespace lcdrig {
namespace {

struct Suite {
  std::string name, error;
  bool simulated = false, strict = false;
  Seconds time{};
  const std::vector<Check>* checks = nullptr;
  /// The checks were made on a bench that failed.
  bool spoiled = false;
};

/// XML cannot hold most control characters, even escaped.
void set(pugi::xml_node node, const char* attribute, std::string_view text) {
  node.append_attribute(attribute) = printable(text).c_str();
}

std::string details_of(const Check& check) {
  std::string text =
      check.measurement
          ? printable(fmt::format("{} ({})", check.measurement->text(), check.measurement->source)) + '\n'
          : "";
  for (const Occurrence& occurrence : check.occurrences) {
    text += printable(fmt::format("{} at {}: {}. {}", plural(occurrence.count, "time"),
                                  format_instant(occurrence.start), occurrence.text, occurrence.cure)) +
            '\n';
  }
  return text;
}

void add_case(pugi::xml_node parent, const Suite& suite, const Check& check) {
  auto node = parent.append_child("testcase");
  set(node, "classname", fmt::format("{}.{}", suite.name, check.id.substr(0, check.id.find('.'))));
  set(node, "name", check.id);
  const bool fails = check.outcome == Outcome::fail || (suite.strict && check.outcome > Outcome::pass);
  const std::string message = check.outcome == Outcome::fail
                                  ? check.message
                                  : fmt::format("{}: {}", name(check.outcome), check.message);
  if (fails && !suite.spoiled) {
    auto failure = node.append_child("failure");
    set(failure, "message", message);
    failure.text() = details_of(check).c_str();
    return;
  }
  if (fails || check.outcome == Outcome::skipped || check.outcome == Outcome::unresolved) {
    set(node.append_child("skipped"), "message", fails ? "not judged, as the bench failed" : message);
  }
  const std::string output =
      (check.outcome == Outcome::warn ? printable(message) + '\n' : "") + details_of(check);
  if (!output.empty()) node.append_child("system-out").text() = output.c_str();
}

void add_totals(pugi::xml_node node) {
  for (const auto& [attribute, path] : {std::pair{"tests", ".//testcase"},
                                        {"failures", ".//failure"},
                                        {"errors", ".//error"},
                                        {"skipped", ".//skipped"}}) {
    node.remove_attribute(attribute);
    node.append_attribute(attribute) = node.select_nodes(path).size();
  }
}

void add_error(pugi::xml_node suite, std::string_view case_name, std::string_view message) {
  auto node = suite.append_child("testcase");
  set(node, "classname", suite.attribute("name").value());
  set(node, "name", case_name);
  set(node.append_child("error"), "message", message);
}

std::string with_totals(pugi::xml_document& document) {
  add_totals(document.child("testsuites").child("testsuite"));
  add_totals(document.child("testsuites"));
  std::ostringstream text;
  document.save(text, "  ", pugi::format_default, pugi::encoding_utf8);
  return text.str();
}

std::string write(Suite suite) {
  pugi::xml_document document;
  auto root = document.append_child("testsuites");
  set(root, "name", "lcdrig");
  if (suite.simulated) suite.name += " (simulated)";
  auto node = root.append_child("testsuite");
  set(node, "name", suite.name);
  set(node, "time", fmt::format("{:.3f}", suite.time.count()));
  for (const Check& check : *suite.checks) add_case(node, suite, check);
  if (!suite.error.empty()) add_error(node, "bench", suite.error);
  return with_totals(document);
}

Suite suite_of(const UnitRecord& record) {
  return {record.serial.empty() ? record.model : record.model + ' ' + record.serial,
          record.error,
          record.bench.simulated(),
          record.strict,
          record.wall_time,
          &record.checks,
          !record.error.empty()};
}

}  // namespace

std::string junit_with_error(std::string_view junit, std::string_view message) {
  const std::vector<Check> none;
  const std::string xml = junit.empty() ? write({.name = "lcdrig", .checks = &none}) : std::string{junit};
  pugi::xml_document document;
  document.load_string(xml.c_str());
  add_error(document.child("testsuites").child("testsuite"), "lcdrig", message);
  return with_totals(document);
}

std::string to_junit(const Soak& soak) {
  const UnitRecord combined = soak.combined();
  Suite suite = suite_of(combined);
  suite.spoiled = !soak.has_judged();
  return write(suite);
}

std::string to_junit(const UnitRecord& record) { return write(suite_of(record)); }

std::string to_junit(const DecodeRecord& record) {
  return write({std::filesystem::path{record.capture.source}.filename(),
                {},
                record.simulated(),
                record.strict,
                {},
                &record.checks});
}

}  // namespace lcdrig
