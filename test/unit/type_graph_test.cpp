#include "programs.h"
#include "sintegrity/analysis/type_difference.h"
#include "sintegrity/kernel/minimize.h"
#include "sintegrity/support/random.h"

#include <gtest/gtest.h>

namespace sintegrity {
namespace {

TypeId body(const Unit &unit, size_t definition) {
  return unit.program.typeDefs[TypeDefId(definition)].body;
}

bool firstTwoAreEqual(std::string_view definitions) {
  const auto unit = checkSections("", definitions);
  EXPECT_TRUE(unit->accepted());
  return unit->facts.types->equal(body(*unit, 0), body(*unit, 1));
}

TEST(TypeGraph, ComparesUnfoldings) {
  EXPECT_TRUE(firstTwoAreEqual("stype a = +{l -> a} stype b = +{l -> +{l -> +{l -> b}}}"));
  EXPECT_TRUE(firstTwoAreEqual("stype a = &{l -> b | r -> 1} stype b = &{r -> unit | l -> a}"));
  EXPECT_TRUE(firstTwoAreEqual("stype a = 1 * 1 -o a stype b = 1 * (1 -o b)"));
  EXPECT_FALSE(firstTwoAreEqual("stype a = 1 * 1 -o 1 stype b = (1 * 1) -o 1"));
  EXPECT_FALSE(firstTwoAreEqual("stype a = +{l -> a} stype b = &{l -> b}"));
  EXPECT_FALSE(firstTwoAreEqual("stype a = +{l -> 1} stype b = +{l -> 1 | r -> 1}"));
  EXPECT_FALSE(firstTwoAreEqual("stype a = a * 1 stype b = 1 * b"));
}

TEST(TypeGraph, FindsTheShortestDifference) {
  const auto unit = checkSections("", "stype a = +{far -> +{x -> +{x -> 1}} | near -> 1 * 1} "
                                      "stype b = +{far -> +{x -> +{x -> b}} | near -> 1 * b}");
  EXPECT_EQ(findDifference(unit->program, *unit->facts.types, body(*unit, 0), body(*unit, 1)).path,
            (std::vector<std::string>{"near", "channel"}));
}

/// Refines all classes at once, until nothing changes.
std::vector<uint32_t> refineSlowly(std::vector<uint32_t> classes, const std::vector<Edge> &edges) {
  for (size_t round = 0; round < classes.size(); ++round) {
    std::vector<std::vector<uint32_t>> keys;
    for (uint32_t node = 0; node < classes.size(); ++node) {
      keys.push_back({classes[node]});
      for (const Edge &edge : edges)
        if (edge.from == node)
          keys.back().insert(keys.back().end(), {edge.symbol, classes[edge.to]});
    }
    for (size_t node = 0; node < classes.size(); ++node)
      classes[node] = std::find(keys.begin(), keys.end(), keys[node]) - keys.begin();
  }
  return classes;
}

TEST(Minimize, AgreesWithSlowRefinementOnRandomGraphs) {
  Random random(3);
  for (int round = 0; round < 1'000; ++round) {
    std::vector<uint32_t> kinds(1 + random.below(12));
    std::vector<Edge> edges;
    for (uint32_t node = 0; node < kinds.size(); ++node) {
      kinds[node] = random.below(8) == 0 ? 1 : 0;
      for (uint32_t symbol = 0; symbol < 2; ++symbol)
        if (random.below(8) != 0)
          edges.push_back({node, symbol, static_cast<uint32_t>(random.below(kinds.size()))});
    }
    const std::vector<uint32_t> fast = minimize(kinds, edges);
    const std::vector<uint32_t> slow = refineSlowly(kinds, edges);
    for (size_t a = 0; a < kinds.size(); ++a)
      for (size_t b = 0; b < a; ++b)
        ASSERT_EQ(fast[a] == fast[b], slow[a] == slow[b]) << "round " << round;
  }
}

} // namespace
} // namespace sintegrity
