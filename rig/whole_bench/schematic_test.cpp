// The schematic, the netlist, the parts list and `lcdrig wiring` describe one circuit.
#include <map>
#include <pugixml.hpp>
#include <set>
#include <sstream>

#include "decoders/base/text.hpp"
#include "rig/testing/program.hpp"

namespace lcdrig::test {
namespace {

using Schematic = ProgramTest;

struct Component {
  std::string value;
  Words nets;
};
/// By reference. Those of the subcircuit begin with "LINE.".
using Components = std::map<std::string, Component>;

Words words_of(std::string_view line) {
  std::istringstream stream{std::string{line}};
  return {std::istream_iterator<std::string>{stream}, {}};
}

/// "X" only tells ngspice that a part has a subcircuit for its model.
std::string without_x(const std::string& reference) { return reference.substr(reference[0] == 'X' ? 1 : 0); }

Components netlist(const std::string& revision = "rev-b") {
  const std::string text = slurp(LCDRIG_SOURCE "/fixtures/circuit/" + revision + ".cir");
  Components components;
  std::string scope;
  for (const std::string_view line : split(text, '\n')) {
    const Words words = words_of(line);
    if (words.empty() || words[0] == "*") continue;
    if (words[0][0] == '.') {
      scope = words[0] == ".subckt" ? words[1] + '.' : "";
      continue;
    }
    std::string value = words.back();
    if (value[0] == '{') value = value.substr(1, value.find_first_of("*/}") - 1);
    if (value.ends_with("meg")) value = replaced(value, "meg", "M");
    if (value.ends_with('u')) value = replaced(value, "u", "µ");
    components[scope + without_x(words[0])] = {value, {words.begin() + 1, words.end() - 1}};
  }
  return components;
}

/// Follows the wires of a drawing. A net without a label is named after one of its points.
class Tracer {
 public:
  explicit Tracer(const std::string& svg) {
    EXPECT_TRUE(drawing_.load_string(svg.c_str()));
    for (const auto& sheet : drawing_.select_nodes("//g[@class='sheet']")) trace(sheet.node());
  }

  Components components;

 private:
  static std::string point(const pugi::xml_node& at, int right = 0, int down = 0) {
    return std::to_string(at.attribute("x").as_int() + right) + ',' +
           std::to_string(at.attribute("y").as_int() + down);
  }

  std::string net_of(std::string place) const {
    while (joined_.contains(place)) place = joined_.at(place);
    return place;
  }

  void connect(const std::string& place, const std::string& to) {
    if (const std::string from = net_of(place); from != net_of(to)) joined_[from] = net_of(to);
  }

  void trace(const pugi::xml_node& sheet) {
    joined_.clear();
    for (const auto& wire : sheet.children("polyline")) {
      const Words points = words_of(wire.attribute("points").value());
      for (const std::string& each : points) connect(each, points.front());
    }
    for (const auto& ground : sheet.children("use")) connect(point(ground), "0");
    for (const auto& label : sheet.select_nodes("text[@class='net']"))
      connect(point(label.node()), label.node().child_value());
    const std::string id = sheet.attribute("id").value();
    for (const auto& part : sheet.children("g")) {
      const auto text = [&](const char* kind) {
        return std::string{part.find_child_by_attribute("class", kind).child_value()};
      };
      const auto use = part.child("use");
      const std::string symbol = std::string{use.attribute("href").value()}.substr(1);
      Component& component = components[(id == "top" ? "" : id + '.') + text("reference")];
      component.value = text("value");
      for (const auto& pin : drawing_.select_nodes(("//g[@id='" + symbol + "']/*[@class='pin']").c_str())) {
        component.nets.push_back(
            net_of(point(use, pin.node().attribute("cx").as_int(), pin.node().attribute("cy").as_int())));
      }
    }
  }

  pugi::xml_document drawing_;
  std::map<std::string, std::string> joined_;
};

/// The references of the parts that are not drawn as the netlist has them.
std::set<std::string> misdrawn(const std::string& svg) {
  Components drawn = Tracer{svg}.components;
  std::set<std::string> wrong;
  std::map<std::string, std::string> drawn_as, listed_as;
  for (const auto& [reference, listed] : netlist()) {
    const Component part = std::move(drawn[reference]);
    drawn.erase(reference);
    if (part.value != listed.value || part.nets.size() != listed.nets.size()) wrong.insert(reference);
    const std::string scope = reference.starts_with("LINE.") ? "LINE." : "";
    for (std::size_t pin = 0; pin < std::min(part.nets.size(), listed.nets.size()); ++pin) {
      const std::string& net = part.nets[pin];
      const std::string& wanted = listed.nets[pin];
      const bool labelled = net.find(',') == std::string::npos;
      if ((labelled && net != wanted) || drawn_as.emplace(scope + wanted, net).first->second != net ||
          listed_as.emplace(scope + net, wanted).first->second != wanted) {
        wrong.insert(reference);
      }
    }
  }
  for (const auto& [reference, part] : drawn) wrong.insert(reference);
  return wrong;
}

TEST_F(Schematic, DrawsTheNetlist) {
  const std::string svg = slurp(LCDRIG_SOURCE "/docs/schematic.svg");
  EXPECT_THAT(misdrawn(svg), testing::IsEmpty());
  EXPECT_THAT(misdrawn(replaced(svg, ">240<", ">330<")), testing::ElementsAre("LINE.R2"));
  EXPECT_THAT(misdrawn(replaced(svg, ">pin46<", ">pin45<")), testing::Contains("db3"));
  EXPECT_THAT(misdrawn(replaced(svg, "390,300 490,300", "390,240 490,300")), testing::Contains("M3"));
}

TEST_F(Schematic, EveryPartIsInThePartsList) {
  std::map<std::string, std::string> wanted;
  for (const auto& [reference, part] : netlist()) {
    if (part.value != "LINE" && part.value != "WIRE") wanted[reference] = part.value;
  }
  const std::string list = slurp(LCDRIG_SOURCE "/fixtures/circuit/parts.csv");
  std::map<std::string, std::string> listed;
  for (const std::string_view line : split(trim(list).substr(list.find('\n') + 1), '\n')) {
    const auto fields = split(line, ',');
    ASSERT_EQ(fields.size(), 7) << line;
    const Words references = words_of(fields[0]);
    for (const std::string& reference : references) listed[reference] = fields[2];
    if (!references.empty() && !line.starts_with("LINE.")) {
      EXPECT_EQ(fields[1], std::to_string(references.size())) << line;
    }
  }
  EXPECT_EQ(listed, wanted);
}

TEST_F(Schematic, WiringPrintsTheNetlistsPins) {
  const std::string table = lcdrig({"wiring", "--model", "MI2004A"}).out;
  for (const std::string revision : {"rev-a", "rev-b"}) {
    const Components parts = netlist(revision);
    for (const Signal signal : all<Signal>()) {
      const Words& nets = parts.at(std::string{name(signal)}).nets;
      EXPECT_EQ(nets[2], name(signal));
      EXPECT_THAT(table,
                  testing::ContainsRegex(" " + std::string{label(signal)} + " +" + nets[0].substr(3) + " +" +
                                         nets[1].substr(3) + " +" + nets[3].substr(2) + " *\n"));
    }
  }
  const Components parts = netlist();
  const auto pin = [&](const char* reference, std::size_t index) { return parts.at(reference).nets[index]; };
  EXPECT_THAT(table, testing::ContainsRegex("VDD +the switch on " + pin("M2", 1).substr(3) + " +" +
                                            upper(pin("R17", 0)) + " volts, " + upper(pin("U2", 2))));
  EXPECT_THAT(table, testing::ContainsRegex("BL. +the switch on " + pin("M5", 1).substr(3) + " +" +
                                            upper(pin("U3", 2))));
}

}  // namespace
}  // namespace lcdrig::test
