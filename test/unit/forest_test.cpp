#include "sintegrity/kernel/forest.h"
#include "sintegrity/support/random.h"

#include <bitset>
#include <gtest/gtest.h>

namespace sintegrity {
namespace {

constexpr uint32_t size = 9;

std::vector<std::bitset<size>> closure(const Forest::Graph &graph) {
  std::vector<std::bitset<size>> reached(size);
  for (uint32_t round = 0; round < size; ++round)
    for (uint32_t node = 0; node < size; ++node) {
      reached[node][node] = true;
      for (const uint32_t successor : graph[node])
        reached[node] |= reached[successor];
    }
  return reached;
}

TEST(Forest, ClaimsOnlyRealPathsAndKnowsEveryCycle) {
  Random random(3);
  for (int round = 0; round < 2'000; ++round) {
    Forest::Graph graph(size);
    for (size_t edges = random.below(20); edges > 0; --edges)
      graph[random.below(size)].push_back(random.below(size));
    const Forest forest(graph);
    const auto reached = closure(graph);
    for (uint32_t from = 0; from < size; ++from)
      for (uint32_t to = 0; to < size; ++to)
        if (!reached[from][to] || reached[to][from]) {
          ASSERT_EQ(forest.reaches(from, to), reached[from][to]) << "in round " << round;
        }
  }
}

TEST(Forest, KnowsEveryPathOfAChain) {
  const Forest forest({{}, {3}, {0}, {2}});
  EXPECT_TRUE(forest.reaches(1, 0));
  EXPECT_TRUE(forest.reaches(3, 0));
  EXPECT_FALSE(forest.reaches(2, 3));
}

TEST(Forest, ShortcutsDoNotBreakAChain) {
  const Forest forest({{1, 2, 3, 4}, {}, {1}, {2}, {1, 3}});
  for (uint32_t from = 1; from <= 4; ++from)
    for (uint32_t to = 1; to <= from; ++to)
      EXPECT_TRUE(forest.reaches(from, to)) << from << " to " << to;
}

} // namespace
} // namespace sintegrity
