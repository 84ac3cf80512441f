#include "reports/html/glass_pictures.hpp"

#include <gmock/gmock.h>

namespace lcdrig {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// Drawn at twice its size, with a margin of 60.
GlassRecord photographed() {
  return {.corners = {{{100, 100}, {520, 100}, {520, 200}, {100, 200}}},
          .pitch = 10,
          .defects = {{.row = 1, .column = 7, .y = 3, .x = 2, .kind = DotFault::stuck, .at = {150, 120}}},
          .photograph = "\"><a",
          .width = 620,
          .height = 300};
}

TEST(MarkedGlass, PutsTheMarkOnTheDotWhicheverWayTheCameraIsTurned) {
  const auto has_ring_at_160_100 = HasSubstr("M140.0 100.0a20.0");
  GlassRecord glass = photographed();
  EXPECT_THAT(marked_glass(glass, false).markup(), has_ring_at_160_100);
  for (Pixel& corner : glass.corners) corner = {300 - corner.y, corner.x};
  glass.defects[0].at = {180, 150};
  EXPECT_THAT(marked_glass(glass, false).markup(),
              AllOf(has_ring_at_160_100, HasSubstr("matrix(0 -2 2 0 -140 460)")));
}

TEST(MarkedGlass, EmbedsThePhotographAndSaysWhenItIsSimulated) {
  EXPECT_THAT(marked_glass(photographed(), true).markup(),
              AllOf(HasSubstr("base64,Ij48YQ==\""), HasSubstr("SIMULATED"), HasSubstr("stuck: 1 dot")));
  EXPECT_THAT(marked_glass(photographed(), false).markup(), Not(HasSubstr("SIMULATED")));
  EXPECT_EQ(marked_glass({}, true).markup(), "");
}

TEST(MarkedGlass, TheTableCountsFromOne) {
  Page page{"fail", Tone::bad, "unit", "", false};
  add_glass(page, photographed(), false);
  EXPECT_THAT(page.render(), AllOf(HasSubstr("row 2, character 8"), HasSubstr("dot row 4, dot column 3")));
}

}  // namespace
}  // namespace lcdrig
