#include "rig/lot/person.hpp"

#include <pwd.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

#include "decoders/base/error.hpp"
#include "decoders/base/text.hpp"
#include "reports/lots/spelling.hpp"

namespace lcdrig {

std::string person_named(const Text& by) {
  if (by) {
    std::string person = typed_text(*by, "the name");
    if (person.empty()) throw InputError("the name is empty: say who you are");
    return person;
  }
  passwd account{};
  passwd* found = nullptr;
  std::array<char, 4096> room{};
  ::getpwuid_r(::getuid(), &account, room.data(), room.size(), &found);
  // A container often runs under a number that has no account.
  const char* login = found != nullptr ? found->pw_name : std::getenv("USER");
  return login != nullptr && *login != '\0' && is_utf8(login) ? login : "user " + std::to_string(::getuid());
}

}  // namespace lcdrig
