// Who may reach the station, and what it serves.
#include <poll.h>

#include "decoders/base/text.hpp"
#include "rig/station/http_server.hpp"
#include "rig/testing/running_station.hpp"

namespace lcdrig::test {
namespace {

using StationServer = StationTest;

TEST_F(StationServer, ServesItsPageUnderAStrictPolicy) {
  start();
  const HttpReply page = http_call(port, "GET /");
  EXPECT_THAT(page.body, HasSubstr("<title>lcdrig station</title>"));
  EXPECT_THAT(page.head, AllOf(HasSubstr("default-src 'none'; script-src 'self'"),
                               HasSubstr("frame-ancestors 'none'"), Not(HasSubstr("unsafe"))));
  EXPECT_EQ(http_call(port, "DELETE /").status, 405);
  station->signal(SIGTERM);
  EXPECT_EQ(station->finish().code, 0);
}

TEST_F(StationServer, AnswersOnlyToItsOwnNames) {
  start();
  for (const char* host : {"localhost", "LOCALHOST:9", "[::1]:80", "127.0.0.1"})
    EXPECT_EQ(http_call(port, "GET /api/state", {{"Host", host}}).status, 200) << host;
  for (const char* host : {"", "shop.example", "localhost.shop.example", "127.0.0.1.shop.example:80",
                           "localhost:80@shop.example", "192.0.2.1"})
    EXPECT_EQ(http_call(port, "GET /api/state", {{"Host", host}}).status, 403) << host;
}

TEST_F(StationServer, TakesAnswersOnlyFromItsOwnOrigin) {
  start();
  const std::string body = answer_text("list");
  const std::string own = "http://127.0.0.1:" + std::to_string(port);
  for (const std::string& origin :
       Words{"http://shop.example", "null", "", "http://127.0.0.1:1", own + ".example"})
    EXPECT_EQ(http_call(port, "POST /api/answer", {{"Origin", origin}}, body).status, 403) << origin;
  EXPECT_EQ(http_call(port, "GET /api/frame", {{"Sec-Fetch-Site", "same-site"}}).status, 403);
  EXPECT_EQ(http_call(port, "GET /", {{"Sec-Fetch-Site", "cross-site"}}).status, 200);
  EXPECT_EQ(http_call(port, "POST /api/answer", {{"Content-Type", "text/plain"}}, body).status, 415);
  EXPECT_EQ(http_call(port, "POST /api/answer", {{"Origin", own}}, body).status, 200);
}

TEST_F(StationServer, NeedsThePrintedTokenBeyondLoopback) {
  start({"--bench", "virtual"}, "0.0.0.0");
  station->await("?token=");
  const std::string token{trim(station->await("\n"))};
  EXPECT_EQ(token.size(), 32);
  for (const std::string& line : Words{"GET /", "GET /api/state", "GET /reports/a.html", "POST /api/answer",
                                       "GET /?token=", "GET /?token=" + std::string(32, '0')})
    EXPECT_EQ(http_call(port, line).status, 401) << line;
  const std::string cookie = "lcdrig-" + std::to_string(port) + "=" + token;
  EXPECT_THAT(http_call(port, "GET /?token=" + token).head,
              HasSubstr("Set-Cookie: " + cookie + "; Path=/; HttpOnly; SameSite=Strict"));
  EXPECT_EQ(http_call(port, "GET /api/state", {{"Cookie", "a=b; " + cookie}, {"Host", "192.0.2.1"}}).status,
            200);
  EXPECT_EQ(http_call(port, "GET /api/state", {{"Cookie", cookie}, {"Host", "shop.example"}}).status, 403);
}

TEST_F(StationServer, ServesNothingOutsideTheReportFolder) {
  const std::string outside = scratch.write("outside.html", "not a report");
  const std::filesystem::path root = scratch.path("lcdrig-reports");
  write_file(root / "a b%.html", "a report");
  write_file(root / ".hidden.json", "{}");
  write_file(root / "notes.txt", "");
  write_file(scratch.path("lcdrig-reports-old/b.html"), "");
  std::filesystem::create_symlink(outside, root / "link.html");
  std::filesystem::create_directory_symlink(scratch.path(), root / "up");
  start();
  const HttpReply report = http_call(port, "GET /reports/a%20b%25.html");
  EXPECT_EQ(report.body, "a report");
  EXPECT_THAT(report.head, AllOf(HasSubstr("default-src 'none'"), Not(HasSubstr("script-src"))));
  for (const std::string& path : Words{"../outside.html", "%2e%2e/outside.html", "..%2foutside.html", outside,
                                       "link.html", "up/outside.html", "up/lcdrig-reports-old/b.html",
                                       ".hidden.json", "notes.txt", "", "a%20b%25.html%00", "%", "%zz"})
    EXPECT_EQ(http_call(port, "GET /reports/" + path).status, 404) << path;
  for (const std::string& path : Words{"/../templates/page.html", outside, "/" + outside})
    EXPECT_EQ(http_call(port, "GET " + path).status, 404) << path;
}

TEST_F(StationServer, RefusesWhatIsTooLargeOrNoAnswerAndGoesOn) {
  start();
  const HttpReply large = http_call(port, "POST /api/answer", {}, std::string(100'000, ' '));
  EXPECT_EQ(large.status, 413);
  EXPECT_THAT(large.body, HasSubstr("16 kB"));
  EXPECT_EQ(http_call(port, "GET /", {{"Padding", std::string(40'000, 'x')}}).status, 431);
  EXPECT_EQ(send_bytes(port, "\x01\x02 hello\r\n\r\n").status, 400);
  for (const std::string& body :
       Words{"", "[]", "{", std::string(9000, '['), answer_text("dance"), answer_text("open", {{"size", 5}}),
             answer_text("list", {{"fault", "busy-stuck"}}), answer_text("list", {{"cosmetics", {"dent"}}})})
    EXPECT_EQ(http_call(port, "POST /api/answer", {}, body).status, 400) << body.substr(0, 200);
  EXPECT_EQ(answer("list"), 200);
}

TEST_F(StationServer, DropsTheOldestSilentConnectionAtItsLimit) {
  start();
  std::vector<Descriptor> silent(HttpServer::kMostConnections);
  for (Descriptor& socket : silent) socket = connect_to_port(port);
  EXPECT_EQ(http_call(port, "GET /").status, 200);
  EXPECT_TRUE(await(silent.front().get(), POLLIN, WallClock::now() + 5s));
  write_all(silent.back().get(), "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n");
  EXPECT_EQ(read_reply(silent.back()).status, 200);
}

TEST_F(StationServer, TellsOneConnectionTooManySoWhileAllAreWaiting) {
  start();
  const std::string version = asked()["version"].dump();
  std::string minute_of_waiting;
  for (int i = 0; i < 60; ++i)
    minute_of_waiting += "GET /api/state?after=" + version + " HTTP/1.1\r\nHost: localhost\r\n\r\n";
  std::vector<Descriptor> waiting(HttpServer::kMostConnections);
  for (Descriptor& socket : waiting) {
    socket = connect_to_port(port);
    write_all(socket.get(), minute_of_waiting);
  }
  EXPECT_EQ(read_reply(connect_to_port(port)).status, 503);
  waiting.clear();
  EXPECT_EQ(http_call(port, "GET /").status, 200);
}

TEST_F(StationServer, NamesTheCauseOfAWrongCall) {
  start();
  const std::map<Words, std::string> calls{
      {{"--bench", "virtual", "--listen", "8044"}, "give an IP address and a port"},
      {{"--bench", "virtual", "--listen", "127.0.0.1:99999"}, "give an IP address and a port"},
      {{"--bench", "virtual", "--listen", "127.0.0.1:" + std::to_string(port)}, "already in use"},
      {{"--bench", "virtual", "--page-timeout", "1s"}, "--page-timeout"},
      {{"--bench", "virtual", "--fault", "gremlin"}, "gremlin"},
      {{"--bench", "missing.json"}, "missing.json"},
  };
  for (const auto& [options, cause] : calls) {
    const Finished refused = lcdrig(Words{"station"} + options);
    EXPECT_EQ(refused.code, 2) << cause;
    EXPECT_THAT(refused.err, HasSubstr(cause));
  }
}

}  // namespace
}  // namespace lcdrig::test
