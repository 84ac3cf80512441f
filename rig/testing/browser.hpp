#pragma once

#include <unistd.h>

#include "rig/testing/program.hpp"

namespace lcdrig::test {

/// Runs headless Chromium on a page, with a switch that says what to do with it.
inline Finished run_browser(const std::string& file, const std::string& task) {
  const Scratch profile;
  Words call{"chromium",
             "--headless",
             "--disable-gpu",
             "--disable-quic",
             "--no-first-run",
             "--disable-background-networking",
             "--disable-component-update",
             "--disable-sync",
             "--enable-logging=stderr",
             "--user-data-dir=" + profile.path(),
             task,
             "file://" + file};
  if (::geteuid() == 0) call.emplace_back("--no-sandbox");
  return Process{call, profile.path()}.finish();
}

/// Loads a page in headless Chromium and returns the document as the browser built it.
inline std::string load_in_browser(const std::string& file) {
  const Finished loaded = run_browser(file, "--dump-dom");
  // The page's own policy forbids every fetch, and the browser reports each attempt, and each malformed
  // picture.
  EXPECT_THAT(loaded.err, Not(HasSubstr(":CONSOLE"))) << file;
  EXPECT_THAT(loaded.out, AllOf(HasSubstr("<footer>"), Not(HasSubstr("<script")), Not(HasSubstr("<img")),
                                Not(HasSubstr("{{"))))
      << file;
  return loaded.out;
}

}  // namespace lcdrig::test
