#pragma once

#include "rig/testing/http_call.hpp"

namespace lcdrig::test {

/// Headless Chromium, driven through chromedriver. It can reach nothing but 127.0.0.1. Elements are named by
/// CSS selectors, and whatever fails throws.
class WebDriver {
 public:
  static constexpr const char *kEnter = "\uE007", *kTab = "\uE004", *kEscape = "\uE00C", *kF2 = "\uE032",
                              *kF4 = "\uE034", *kF7 = "\uE037", *kF9 = "\uE039";

  WebDriver();

  void open(const std::string& url) const;
  void reload() const;
  /// Both go on in that tab. `new_tab` returns the one before.
  std::string new_tab() const;
  void switch_to(const std::string& tab) const;

  /// Presses each key in turn, wherever the focus is.
  void press(const std::string& keys, std::chrono::milliseconds between = {}) const;
  /// Each waits for the element to show.
  void click(const std::string& selector) const;
  void fill(const std::string& selector, const std::string& text) const;

  /// Empty if it is not shown.
  [[nodiscard]] std::string text(const std::string& selector) const;
  void await_text(const std::string& selector, const std::string& part) const;
  /// Runs the body of a function in the page, and waits for a promise that it returns.
  Document run(const std::string& script, const Words& arguments = {}) const;
  /// The errors in the browser's console since the last call.
  [[nodiscard]] Words errors() const;

 private:
  Document call(const std::string& path, const Document& body = Document::object()) const;
  [[nodiscard]] std::string element(const std::string& selector) const;

  Scratch profile_;
  int port_;
  Process driver_;
  std::string session_ = "/session";
};

}  // namespace lcdrig::test
