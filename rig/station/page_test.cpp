// The station's page, in Chromium.
#include "rig/testing/running_station.hpp"
#include "rig/testing/web_driver.hpp"

namespace lcdrig::test {
namespace {

class StationPage : public StationTest {
 protected:
  void scan(const std::string& label, std::chrono::milliseconds between = {}) const {
    browser.press(label + WebDriver::kEnter, between);
  }

  /// The question that the station asks, once the page shows it and takes an answer.
  std::string question() const {
    const Document now = asked();
    std::string text = now.at("question")["text"];
    browser.await_text("[data-step='" + now["step"].dump() + "']:not(:has(.settling)) #question", text);
    return text;
  }

  void reply(const std::string& key) const {
    question();
    const Document step = state()["step"];
    browser.press(key);
    ASSERT_TRUE(eventually([&] { return state()["step"] != step; }));
  }

  void approve_by_key() const {
    while (asked().at("question")["kind"] != "serial") reply(WebDriver::kF2);
  }

  void expect_verdict(const std::string& serial, const std::string& word) const {
    browser.await_text("#serial", serial);
    question();
    EXPECT_EQ(browser.text("#word"), word) << browser.text("#cause");
    EXPECT_THAT(browser.text("#supply"), HasSubstr("Safe to touch"));
    EXPECT_EQ(browser.run("return document.activeElement.id"), "scan");
  }

  void sign_off(const std::string& decision) const {
    browser.press(WebDriver::kF9);
    browser.await_text("#outcome-word", decision);
    browser.press(WebDriver::kF2);
    browser.await_text("#dialog-title", decision);
    browser.press(WebDriver::kEnter, 300ms);
    EXPECT_EQ(state()["lot"]["closed"], false);
    browser.press(WebDriver::kF2);
    browser.await_text("#outcome-state", "Signed off and closed");
  }

  WebDriver browser;
};

TEST_F(StationPage, AWholeLotByEyeAndKeyboardWithWrongAnswersTakenBack) {
  start();
  browser.open(url());
  browser.await_text("#open", "Open a lot");
  // Each Tab selects what a field holds. The last Enters pass the optional fields, and press the button.
  browser.press("\uE004Inspector B\uE004\uE0042\uE004<b>Acme</b>\uE004L1\uE007\uE007\uE007\uE007");
  browser.await_text("#word", "READY");
  EXPECT_THAT(browser.text("#where"), HasSubstr("<b>Acme</b>"));
  EXPECT_THAT(browser.text("#simulated"), HasSubstr("SIMULATED"));
  scan("<i>1</i>");
  browser.await_text("#question", "Cosmetic defects?");
  reply(WebDriver::kF2);
  const std::string first = question();
  EXPECT_THAT(browser.text("#supply"), HasSubstr("Do not touch"));
  EXPECT_THAT(browser.text("#pattern-frame"), HasSubstr("should look like this"));

  const Document step = state()["step"];
  browser.press(WebDriver::kTab);
  scan(" SN0y3n", 150ms);
  browser.await_text("#prompt", "That scan was ignored");
  EXPECT_EQ(state()["step"], step);

  reply(WebDriver::kF4);
  const std::string closer = question();
  reply(WebDriver::kF4);
  EXPECT_THAT(question(), HasSubstr("Reject this unit?"));
  reply(WebDriver::kF4);
  EXPECT_EQ(question(), closer);
  reply(WebDriver::kEscape);
  EXPECT_EQ(question(), first);
  reply(WebDriver::kF2);
  EXPECT_NE(question(), first);
  reply(WebDriver::kEscape);
  EXPECT_EQ(question(), first);
  browser.reload();
  EXPECT_EQ(question(), first);
  approve_by_key();
  expect_verdict("<i>1</i>", "PASS");

  browser.press("010950600013435210B7");
  browser.run("document.dispatchEvent(new KeyboardEvent('keydown', {key: ']', ctrlKey: true}))");
  browser.press(std::string{"21SN2"} + WebDriver::kTab);
  browser.await_text("#question", "Cosmetic defects?");
  EXPECT_EQ(browser.text("#word"), "LOOK");
  approve_by_key();
  expect_verdict("SN2", "PASS");
  EXPECT_EQ(browser.text("#serial"), "SN2");
  sign_off("ACCEPT");
  EXPECT_THAT(browser.text("#history"), HasSubstr("Inspector B"));
  EXPECT_THAT(browser.errors(), testing::IsEmpty());
  EXPECT_EQ(decided()["decision"], "accept");
  browser.open(browser.run("return document.getElementById('report').href"));
  EXPECT_THAT(browser.text("body"), AllOf(HasSubstr("ACCEPT"), HasSubstr("<b>Acme</b>")));
}

TEST_F(StationPage, AWholeLotWithACameraThroughADoubleScanAndAReload) {
  start({"--bench", "virtual", "--analyzer", "none", "--camera"});
  open_lot("3");
  browser.open(url());
  browser.await_text("#word", "READY");
  scan(std::string{"SN1"} + WebDriver::kEnter + "SN1");
  browser.await_text("#word", "TESTING");
  browser.reload();
  browser.await_text("#serial", "SN1");
  expect_verdict("SN1", "PASS");
  EXPECT_EQ(browser.text("#tally"), "1 of 3 inspected");

  scan("sn1");
  browser.await_text("#prompt", "tested already");
  EXPECT_NE(browser.text("#word"), "PASS");
  // The end of a scan that began at another question must not pass for a serial.
  question();
  browser.press("SN");
  reply(WebDriver::kF4);
  question();
  scan("9");
  browser.await_text("#prompt", "began too soon");

  browser.click("#practice-units button:last-child");
  expect_verdict("SIM-0002", "FAIL");
  browser.await_text("#camera-caption", "1 dead dot");
  EXPECT_TRUE(eventually([&] {
    return browser.run(R"(const canvas = document.getElementById("camera");
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height || 1);
      return data.some((red, i) => i % 4 == 0 && red == 0xd7 && data[i + 1] == 0x19))") == true;
  }));

  scan("SN3");
  browser.await_text("#look-over", "Cosmetic defect");
  browser.press(WebDriver::kF7);
  EXPECT_THAT(question(), HasSubstr("lit glass"));
  reply(WebDriver::kF2);
  expect_verdict("SN3", "PASS");
  browser.click("#amend");
  browser.click("#choices [value=scratch]");
  reply(WebDriver::kF2);
  EXPECT_EQ(question(), "Record scratch?");
  reply(WebDriver::kF2);
  expect_verdict("SN3", "FAIL");
  sign_off("REJECT");
  EXPECT_THAT(browser.errors(), testing::Each(HasSubstr("409")));
  EXPECT_EQ(decided()["units"].size(), 3);
}

TEST_F(StationPage, FollowsASecondTabAndAStationThatIsKilledAndStartedAgain) {
  lcdrig({"lot", "open", "--virtual", "--model", "MI1602K", "--size", "2", "--supplier", "Acme", "--order",
          "L0"});
  start();
  browser.open(url());
  browser.fill("[name=supplier]", "Acme Ltd");
  browser.click("#open-lot");
  browser.click("#alike-choices button");
  browser.await_text("#word", "READY");
  EXPECT_EQ(browser.text("#where"), "Lot PRACTICE-1 · MI1602K · Acme");
  const std::string first_tab = browser.new_tab();
  browser.open(url());
  browser.click("#practice-units button:nth-child(2)");
  browser.await_text("#question", "Cosmetic defects?");
  browser.switch_to(first_tab);
  reply(WebDriver::kF2);
  expect_verdict("SIM-0001", "FAIL");

  kill();
  browser.await_text("#lost", "No connection");
  EXPECT_EQ(browser.text("#supply"), "");
  start();
  browser.click("#lot-list button");
  browser.await_text("#tally", "1 of 5 inspected");
}

TEST_F(StationPage, APageOfAnotherOriginCanNeitherReadNorAnswer) {
  start();
  open_lot("3");
  const Document step = asked()["step"];
  const std::string script = R"(const [station, body] = arguments;
    const headers = { "Content-Type": "application/json" };
    return Promise.all([
      fetch(station + "api/state"),
      fetch(station + "api/answer", { method: "POST", body, mode: "no-cors" }),
      fetch(station + "api/answer", { method: "POST", body, headers }),
    ].map((sent) => sent.then((response) => response.ok, () => false))))";
  const Words arguments{url(), answer_text("text", {{"text", "SN1"}})};
  browser.open("file://" + scratch.write("elsewhere.html", "<p>Another site"));
  EXPECT_EQ(browser.run(script, arguments), Document({false, false, false}));
  EXPECT_EQ(state()["step"], step);
  browser.open(url());
  EXPECT_EQ(browser.run(script, arguments), Document({true, false, true}));
}

}  // namespace
}  // namespace lcdrig::test
