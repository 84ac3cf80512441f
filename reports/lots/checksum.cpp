#include "reports/lots/checksum.hpp"

#include <glib.h>

#include <memory>

namespace lcdrig {

std::string sha256_of(std::string_view bytes) {
  const std::unique_ptr<gchar, decltype(&g_free)> sum{
      g_compute_checksum_for_data(G_CHECKSUM_SHA256, reinterpret_cast<const guchar*>(bytes.data()),
                                  bytes.size()),
      &g_free};
  return sum.get();
}

}  // namespace lcdrig
