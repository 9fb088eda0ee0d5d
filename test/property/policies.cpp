// `verify` never contradicts a plain count of all runs.
#include "formula.h"
#include "sample.h"
#include "sintegrity/support/text.h"
#include "sintegrity/verify/count.h"

#include <cmath>

namespace sintegrity {
namespace {

using formula::Formula;

/// Ann has `a`, nobody has `s`, and all have `p`. `m` and `n` are noise, and Bob sees `n`.
enum InputName : uint8_t { A, S, P, M, N, InputCount };
const std::array<std::string, InputCount> inputNames{"a", "s", "p", "m", "n"};

/// Releases three formulas: to Ann, to Bob, and to both. Its policy is made of their parts.
struct PolicySample {
  explicit PolicySample(uint64_t seed) : seed(seed), random(seed) {
    for (int64_t &size : sizes)
      size = random.between(2, 4);
    sizes[P] = 2;
    sizes[M] = std::array{2, 3, 4, 4, 6}[random.below(5)];
    for (Formula &each : releases)
      each = masked(formula::generate(random, std::array<size_t, 3>{A, S, P}, random.below(3)));
    for (std::vector<Formula> &each : allows)
      while (random.below(3) > 0 && each.size() < 3)
        each.push_back(partOf(releases[random.below(3)]));
    isGuarded = random.below(4) == 0;
    text = print();
    unit = check("generated", text);
  }

  Formula masked(Formula value) {
    using enum Instruction::Op;
    const size_t coin = random.below(3) == 0 ? N : M;
    Formula mask = formula::variable(coin);
    if (random.below(4) == 0)
      mask = formula::apply(Multiply, mask, formula::constant(random.between(-1, 3)));
    if (random.below(8) == 0)
      mask =
          formula::apply(Add, mask, formula::generate(random, std::array<size_t, 3>{M, N, S}, 1));
    else if (random.below(4) == 0)
      mask = formula::apply(
          Add, mask,
          formula::apply(random.below(2) == 0 ? Min : Multiply, formula::variable(S), mask));
    switch (random.below(10)) {
    case 9: return blinded(coin);
    case 8: return nearlyHarmless(coin);
    case 0: return formula::apply(Xor, std::move(value), mask);
    case 1: return formula::generate(random, std::array<size_t, 4>{A, S, M, N}, 2);
    case 2:
    case 3:
    case 4:
      return formula::apply(
          Remainder, formula::apply(Add, std::move(value), mask),
          formula::constant(random.below(3) == 0 ? random.between(2, 4) : sizes[coin]));
    case 5: return formula::constant(0);
    default: return value;
    }
  }

  /// A factor that is seldom 0, times a coin.
  Formula blinded(size_t coin) {
    using enum Instruction::Op;
    const int64_t large = random.below(2) == 0 ? int64_t{1} << 62U : 2;
    const Formula factor{
        If, 0, {formula::variable(S), formula::constant(large), formula::constant(1)}};
    return formula::apply(Remainder, formula::apply(Multiply, factor, formula::variable(coin)),
                          formula::constant(random.below(3) == 0 ? 5 : sizes[coin]));
  }

  /// One that a careless rewrite would take to tell nothing.
  Formula nearlyHarmless(size_t coin) {
    using enum Instruction::Op;
    const Formula secret = formula::variable(S);
    const Formula large = formula::constant(formula::notableWord(random) | (int64_t{3} << 61U));
    const Formula product = formula::apply(Multiply, secret, large);
    const auto residue = [](Formula value, int64_t modulus) {
      return formula::apply(Remainder, std::move(value), formula::constant(modulus));
    };
    const Formula noise = formula::variable(coin);
    switch (random.below(5)) {
    case 3: return formula::apply(Subtract, residue(residue(secret, 3), 2), residue(secret, 2));
    case 4:
      return formula::apply(
          Add,
          residue(formula::apply(Add, noise, formula::apply(Multiply, noise, noise)), sizes[coin]),
          formula::apply(Multiply, secret,
                         formula::apply(Same, noise, formula::constant(sizes[coin] - 1))));
    case 0: return formula::apply(Remainder, product, large);
    case 1: return formula::apply(Subtract, formula::apply(Divide, product, large), secret);
    default:
      return formula::apply(Less, formula::apply(Add, secret, formula::constant(INT64_MAX)),
                            secret);
    }
  }

  static bool hasNoise(const Formula &each) {
    return (each.op == Instruction::Copy && each.number >= M) ||
           std::ranges::any_of(each.operands, hasNoise);
  }

  Formula partOf(const Formula &whole) {
    if (!hasNoise(whole) && (whole.operands.empty() || random.below(3) > 0))
      return whole;
    return whole.operands.empty()
               ? formula::generate(random, std::array<size_t, 3>{A, S, P}, 1)
               : partOf(whole.operands[random.below(2) * random.below(whole.operands.size())]);
  }

  std::string print() const {
    const auto value = [&](size_t i) { return formula::print(releases[i], inputNames, "z"); };
    const auto policy = [&](size_t i) {
      const std::array<std::string, 3> reads{"ia[0]", "is[0]", "ip[0]"};
      return allows[i].empty() ? "nothing" : joined(allows[i], ", ", [&](const Formula &each) {
        return formula::print(each, reads, "ip[0] * 0");
      });
    };
    return fmt::format(
        R"(secrecy #top < () #ann < (#top) #bob < (#top) #all < (#ann, #bob) end
stype signature data a = 0..{} data s = 0..{} data p = 0..1 data m = 0..{} data n = 0..{}
  stype told = declassify int * told end
proc signature
  proc Main using (ia : a * 1[#ann, #all], is : s * 1[#top, #all], ip : p * 1[#all], im : m * 1[#top, #all],
      in : n * 1[#bob, #all], ra : told[#top, #ann], rb : told[#top, #bob], r : told[#top, #all]) =
    a = receive ia; s = receive is; p = receive ip; m = receive im; n = receive in; z = p * 0;
    {} {{ declassify {} to r }};
    declassify {} to ra; declassify {} to rb
end
exec Main
noise im, in
allow #ann: {}
allow #bob: {}
allow #ann & #bob: {}
)",
        sizes[A] - 1, sizes[S] - 1, sizes[M] - 1, sizes[N] - 1, isGuarded ? "if p == 1" : "if true",
        value(2), value(0), value(1), policy(0), policy(1), policy(2));
  }

  /// By running every input. `sees` has a bit for Ann and one for Bob.
  bool holdsFor(unsigned sees) const {
    using Words = std::vector<int64_t>;
    const bool ann = (sees & 1U) != 0;
    const bool bob = (sees & 2U) != 0;
    std::map<Words, std::multiset<Words>> classes;
    Words in(InputCount);
    for (int64_t index = 0; index < sizes[A] * sizes[S] * sizes[P]; ++index) {
      in = {index % sizes[A], index / sizes[A] % sizes[S], index / sizes[A] / sizes[S], 0, 0};
      Words known{in[P], ann ? in[A] : 0};
      for (unsigned who = 1; who <= 3; ++who)
        for (const Formula &each : (who & ~sees) == 0 ? allows[who - 1] : std::vector<Formula>())
          known.push_back(evaluate(each, in));
      std::multiset<Words> views;
      for (in[M] = 0; in[M] < sizes[M]; ++in[M])
        for (in[N] = 0; in[N] < sizes[N]; ++in[N])
          views.insert({bob ? in[N] : 0, ann ? evaluate(releases[0], in) : 0,
                        bob ? evaluate(releases[1], in) : 0,
                        !isGuarded || in[P] == 1 ? evaluate(releases[2], in) : 0});
      if (classes.try_emplace(known, views).first->second != views)
        return false;
    }
    return true;
  }

  /// How many observers get each result that agrees with the count, and how many do not.
  struct Tally {
    std::map<Result, size_t> results;
    size_t wrong = 0;
  };
  void judge(Tally &tally, std::optional<symbolic::SideCondition> waived = {}) const {
    const std::map<std::string, unsigned> sight{
        {"#all", 0}, {"#ann", 1}, {"#bob", 2}, {"#ann & #bob", 3}};
    const Executable code(*unit);
    for (const Judgement &each :
         verifyPolicy(code, {.maxWork = 3'000'000, .waived = waived}).observers)
      if (each.name == "#top")
        tally.wrong += each.result == Result::Proved ? 0 : 1;
      else if (each.result == (holdsFor(sight.at(each.name)) ? Result::Refuted : Result::Proved))
        ++tally.wrong;
      else
        ++tally.results[each.result];
  }

  uint64_t seed;
  Random random;
  std::array<int64_t, InputCount> sizes{};
  std::array<Formula, 3> releases;
  /// For Ann, for Bob, and for the two together.
  std::array<std::vector<Formula>, 3> allows;
  bool isGuarded = false;
  std::string text;
  std::unique_ptr<Unit> unit;
};

/// Releases two formulas of two secrets.
struct CountSample {
  static constexpr int64_t size = 24;

  explicit CountSample(uint64_t seed) : seed(seed) {
    Random random(seed);
    for (const size_t own : {A, S})
      releases.push_back(formula::apply(Instruction::Add, formula::variable(own),
                                        formula::generate(random, std::array<size_t, 2>{A, S}, 2)));
    if (isSumOfRows()) {
      const auto row = [&](size_t own) {
        return formula::apply(Instruction::Multiply, formula::constant(random.between(-3, 3)),
                              formula::generate(random, std::array{own}, random.below(3)));
      };
      const Formula first = row(A);
      releases = {formula::apply(Instruction::Add, first, row(S)),
                  random.below(4) == 0 ? first : formula::constant(0)};
    }
    text = fmt::format(R"(secrecy #hi < () #lo < (#hi) end
stype signature data d = 0..{} stype told = declassify int * told end
proc signature
  proc Main using (h : d * d * 1[#hi, #lo], r : told[#hi, #lo]) =
    a = receive h; s = receive h; z = a * 0; declassify {} to r; declassify {} to r
end
exec Main
)",
                       size - 1, formula::print(releases[0], inputNames, "z"),
                       formula::print(releases[1], inputNames, "z"));
    unit = check("generated", text);
  }

  /// It then releases a sum of one formula for each secret, and sometimes one of those.
  bool isSumOfRows() const { return seed % 10 == 2; }

  size_t countViews() const {
    std::set<std::pair<int64_t, int64_t>> views;
    for (int64_t index = 0; index < size * size; ++index) {
      const std::array<int64_t, 2> in{index % size, index / size};
      views.emplace(evaluate(releases[0], in), evaluate(releases[1], in));
    }
    return views.size();
  }

  uint64_t seed;
  std::vector<Formula> releases;
  std::string text;
  std::unique_ptr<Unit> unit;
};

TEST(Verify, ItNeverContradictsAPlainCountAndDecidesNineInTen) {
  PolicySample::Tally tally;
  forEachProgram<PolicySample>([&](const PolicySample &sample) {
    ASSERT_EQ(verdictOf(*sample.unit), "accepted");
    sample.judge(tally);
    ASSERT_EQ(tally.wrong, 0);
  });
  auto &results = tally.results;
  std::cout << "proved: " << results[Result::Proved] << ", refuted: " << results[Result::Refuted]
            << ", undecided: " << results[Result::Undecided] << '\n';
  EXPECT_GE(results[Result::Proved] + results[Result::Refuted], 9 * results[Result::Undecided]);
  EXPECT_GT(4 * std::min(results[Result::Proved], results[Result::Refuted]),
            std::max(results[Result::Proved], results[Result::Refuted]));
}

TEST(Verify, WithAnySideConditionLeftOutItProvesWhatIsFalse) {
  using enum symbolic::SideCondition;
  std::set needed{ResidueOfExactSum,     InnerModulusIsMultiple, ResidueInOnePeriod,
                  QuotientOfExactSum,    LessWithoutOverflow,    PivotCoversModulus,
                  PivotOccursOnce,       PivotCoversXor,         BlindCoversModulus,
                  BlindedProductIsExact, BlindModulusIsPrime,    BlindOccursOnce};
  for (const uint64_t seed : seedsAfter({2, 3, 5, 8, 18, 24, 77, 90, 110, 143, 166, 1317}, 5'000)) {
    if (needed.empty())
      break;
    const PolicySample sample(seed);
    std::erase_if(needed, [&](symbolic::SideCondition waived) {
      PolicySample::Tally tally;
      sample.judge(tally, waived);
      if (tally.wrong > 0)
        std::cout << "side condition " << int(waived) << ": seed " << seed << '\n';
      return tally.wrong > 0;
    });
  }
  EXPECT_EQ(needed, std::set<symbolic::SideCondition>());
}

TEST(Verify, TheSolverCountsViewsAsRunningThemAllDoes) {
  size_t estimates = 0;
  size_t within = 0;
  forEachProgram<CountSample>([&](const CountSample &sample) {
    if (sample.seed % 10 != 1 && !sample.isSumOfRows())
      return;
    const Executable code(*sample.unit);
    const Claim claim{.observer = Observer{{LevelId(1)}}};
    const auto views = double(sample.countViews());
    const std::optional<ViewCount> exact = countViews(code, claim);
    ASSERT_TRUE(exact && exact->isExact);
    EXPECT_EQ(exact->views, views);
    if (sample.isSumOfRows())
      return;
    // To estimate so few views lists them many times over, which takes more work than a user's
    // count.
    Claim patient = claim;
    patient.maxWork *= 10;
    const std::optional<ViewCount> estimate = countViews(code, patient, 8, sample.seed);
    ASSERT_TRUE(estimate);
    estimates += estimate->isExact ? 0 : 1;
    within +=
        !estimate->isExact && std::abs(std::log2(estimate->views / views)) <= estimate->errorBits
            ? 1
            : 0;
  });
  std::cout << within << " of " << estimates << " estimates are within their error\n";
  EXPECT_GT(estimates, 0);
  EXPECT_GE(20 * within, 19 * estimates);
}

} // namespace
} // namespace sintegrity
