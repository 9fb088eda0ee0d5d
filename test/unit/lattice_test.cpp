#include "sintegrity/kernel/lattice.h"
#include "sintegrity/support/random.h"

#include <gtest/gtest.h>

namespace sintegrity {
namespace {

using Ancestors = Table<LevelId, std::vector<LevelId>>;

bool reaches(const Ancestors &ancestors, LevelId from, LevelId to) {
  return from == to || std::any_of(ancestors[from].begin(), ancestors[from].end(),
                                   [&](LevelId next) { return reaches(ancestors, next, to); });
}

LevelId leastUpperBound(const Ancestors &ancestors, LevelId a, LevelId b) {
  std::vector<LevelId> bounds;
  for (const LevelId level : ancestors.ids())
    if (reaches(ancestors, a, level) && reaches(ancestors, b, level))
      bounds.push_back(level);
  for (const LevelId least : bounds)
    if (std::all_of(bounds.begin(), bounds.end(),
                    [&](LevelId other) { return reaches(ancestors, least, other); }))
      return least;
  return {};
}

TEST(Lattice, AgreesWithTheDefinitionsOnRandomOrders) {
  Random random(1);
  std::array<int, 2> counts{};
  for (int round = 0; round < 2'000; ++round) {
    Ancestors ancestors(1 + random.below(9));
    for (size_t i = 1; i < ancestors.size(); ++i)
      for (size_t n = random.below(30) == 0 ? 0 : 1 + random.below(4); n > 0; --n)
        ancestors[LevelId(i)].emplace_back(random.below(i));
    const Lattice lattice(ancestors);
    ++counts[lattice.missingJoin() ? 1 : 0];
    if (const auto &pair = lattice.missingJoin()) {
      EXPECT_FALSE(leastUpperBound(ancestors, pair->first, pair->second));
      EXPECT_NE(lattice.minimalUpperBounds(pair->first, pair->second).size(), 1U);
      continue;
    }
    for (const LevelId a : ancestors.ids())
      for (const LevelId b : ancestors.ids()) {
        ASSERT_EQ(lattice.below(a, b), reaches(ancestors, a, b));
        ASSERT_EQ(lattice.join(a, b), leastUpperBound(ancestors, a, b));
      }
  }
  EXPECT_GT(std::min(counts[0], counts[1]), 100);
}

TEST(Lattice, DropsRedundantAncestorsAndNeedsNoBottom) {
  Ancestors ancestors(4);
  ancestors[LevelId(1)] = ancestors[LevelId(2)] = {LevelId(0)};
  ancestors[LevelId(3)] = {LevelId(0), LevelId(1), LevelId(1)};
  const Lattice lattice(ancestors);
  EXPECT_EQ(lattice.covers(LevelId(3)), std::vector{LevelId(1)});
  EXPECT_EQ(lattice.meet(LevelId(0), LevelId(1)), LevelId(1));
  EXPECT_FALSE(lattice.meet(LevelId(1), LevelId(2)));
}

} // namespace
} // namespace sintegrity
