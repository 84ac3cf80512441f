#pragma once

#include <string_view>

namespace lcdrig {

/// Whether they differ only in letter case, spaces and the like, and so share one history.
bool same_supplier(std::string_view one, std::string_view other);
/// Whether they differ only by punctuation, accents, a legal form such as "Ltd", added words, or a slip of
/// typing.
bool nearly_same_supplier(std::string_view one, std::string_view other);

}  // namespace lcdrig
