#pragma once

#include <csignal>

#include "rig/testing/http_call.hpp"

namespace lcdrig::test {

/// A test with `lcdrig station` running on a free port, which it can drive as the page does.
class StationTest : public ProgramTest {
 protected:
  void start(const Words& options = {"--bench", "virtual", "--analyzer", "none"},
             const std::string& address = "127.0.0.1") {
    const std::string listen = address + ":" + std::to_string(port);
    station.emplace(Words{"lcdrig", "station", "--listen", listen, "--by", "Inspector A"} + options,
                    scratch.path());
    station->await("Open http://");
    station->await(":");
    port = std::stoi(station->await("/"));
  }

  void kill() {
    station->signal(SIGKILL);
    station->finish();
  }

  [[nodiscard]] std::string url() const { return "http://127.0.0.1:" + std::to_string(port) + "/"; }
  [[nodiscard]] Document state() const { return http_call(port, "GET /api/state").json(); }

  /// The state, once the station asks something.
  Document asked() const {
    Document now = state();
    for (const Deadline deadline = WallClock::now() + 2min; WallClock::now() < deadline;) {
      if (now.contains("question") || (now["stage"] != "inspection" && !now["actions"].empty())) return now;
      now = http_call(port, "GET /api/state?after=" + now["version"].dump()).json();
    }
    throw std::runtime_error("the station asks nothing: " + now.dump());
  }

  /// An answer to whatever is asked next, unless `fields` name a step.
  [[nodiscard]] std::string answer_text(const std::string& action,
                                        Document fields = Document::object()) const {
    if (!fields.contains("step")) fields["step"] = asked()["step"];
    fields.update({{"schema", "lcdrig.station-answer/1"}, {"action", action}, {"by", "Inspector A"}});
    return fields.dump();
  }

  int answer(const std::string& action, const Document& fields = Document::object()) const {
    return http_call(port, "POST /api/answer", {}, answer_text(action, fields)).status;
  }

  void open_lot(const std::string& size, const std::string& supplier = "Acme") const {
    ASSERT_EQ(answer("open", {{"model", "MI1602K"}, {"size", size}, {"supplier", supplier}, {"order", "L1"}}),
              200);
    ASSERT_EQ(asked()["stage"], "inspection");
  }

  /// Finds nothing wrong with a unit, up to its verdict.
  Document approve() const {
    for (Document now = asked();; now = asked()) {
      if (now.at("question")["kind"] == "serial") return now;
      answer(now["question"]["kind"] == "cosmetics" ? "cosmetics" : "yes");
    }
  }

  /// The lot, as the terminal reads it.
  [[nodiscard]] Document decided(const std::string& id = "L1") const {
    return lcdrig({"lot", "decide", id, "--json", "-"}).json();
  }

  std::optional<Process> station;
  int port = 0;
};

}  // namespace lcdrig::test
