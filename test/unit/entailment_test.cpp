#include "programs.h"
#include "sintegrity/support/random.h"
#include "sintegrity/support/text.h"

#include <bitset>
#include <gtest/gtest.h>

namespace sintegrity {
namespace {

/// A term is a set of these, by bits.
constexpr std::array<std::string_view, 7> atoms = {"#bank", "#alice", "#bob", "#guest",
                                                   "a",     "b",      "c"};
constexpr unsigned termCount = 1U << atoms.size();
/// For each term, the terms that it is below.
using Order = std::array<std::bitset<termCount>, termCount>;

/// Saturates the paper's rules, and the concrete join, over all terms.
Order derivable(const std::vector<std::pair<unsigned, unsigned>> &relations) {
  Order below;
  for (const auto &[lower, upper] : relations)
    below[lower][upper] = true;
  below[8][2] = below[8][4] = below[2][1] = below[4][1] = below[1][2 | 4] = true;
  for (Order before; before != below;) {
    before = below;
    for (unsigned c = 1; c < termCount; ++c)
      for (unsigned d = 1; d < termCount; ++d) {
        below[c][c | d] = true;
        below[c | d] |= below[c] & below[d];
        if (below[c][d])
          below[c] |= below[d];
      }
  }
  return below;
}

std::string spellTerm(unsigned term) {
  std::vector<std::string> parts;
  for (size_t i = 0; i < atoms.size(); ++i)
    if (term >> i & 1U)
      parts.emplace_back(atoms[i]);
  return joined(parts, " |_| ");
}

Security valueOf(Securities &securities, unsigned term) {
  std::vector<Security> parts;
  for (size_t i = 0; i < atoms.size(); ++i)
    if (term >> i & 1U)
      parts.push_back(i < 4 ? Securities::of(LevelId(i)) : securities.of(VariableId(i - 4)));
  return securities.unite(parts);
}

TEST(Entailment, AgreesWithDerivationFromThePapersRules) {
  Random random(2);
  const auto someTerm = [&] {
    return 1U << random.below(7) | (random.below(3) == 0 ? 1U << random.below(7) : 0);
  };
  for (int round = 0; round < 40; ++round) {
    std::vector<std::pair<unsigned, unsigned>> relations(random.below(6));
    for (auto &relation : relations)
      relation = {someTerm(), someTerm()};
    const std::string text = joined(relations, "; ", [](auto pair) {
      return spellTerm(pair.first) + " <= " + spellTerm(pair.second);
    });
    const auto unit = checkSections("theory U[a, b, c] " + text + " end", "");
    Logic &logic = *unit->facts.logic;
    const Order expected = derivable(relations);
    for (unsigned c = 1; c < termCount; c += 1 + random.below(4))
      for (unsigned d = 1; d < termCount; ++d)
        ASSERT_EQ(logic.in(TheoryId(0))
                      ->below(valueOf(logic.securities, c), valueOf(logic.securities, d)),
                  expected[c][d])
            << text << " proves " << spellTerm(c) << " <= " << spellTerm(d);
  }
}

TEST(Entailment, FollowsALongChain) {
  std::string variables = "v0";
  std::string chain = "v0";
  for (int i = 1; i < 500; ++i) {
    variables += fmt::format(", v{}", i);
    chain += fmt::format(" <= v{}", i);
  }
  const auto unit = checkSections(fmt::format("theory U[{}] {} end", variables, chain), "");
  Logic &logic = *unit->facts.logic;
  const auto at = [&](size_t i) { return logic.securities.of(VariableId(i)); };
  EXPECT_TRUE(logic.in(TheoryId(0))->below(at(0), at(499)));
  EXPECT_TRUE(logic.in(TheoryId(0))->below(at(7), at(9)));
  EXPECT_FALSE(logic.in(TheoryId(0))->below(at(9), at(7)));
}

TEST(Entailment, KnowsWhatTheLatticeCanSatisfy) {
  const auto unit = checkSections("theory U[a, b, c] #alice <= a <= b end", "");
  Logic &logic = *unit->facts.logic;
  const Security b = logic.securities.of(VariableId(1));
  EXPECT_TRUE(logic.in(TheoryId(0))
                  ->satisfiableWith(std::vector<Inequality>{{b, Securities::of(LevelId(1))}}));
  EXPECT_FALSE(logic.in(TheoryId(0))
                   ->satisfiableWith(std::vector<Inequality>{{b, Securities::of(LevelId(2))}}));
}

} // namespace
} // namespace sintegrity
