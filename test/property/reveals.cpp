#include "sintegrity/reveals/reveals.h"
#include "sample.h"
#include "sintegrity/support/text.h"

#include <cmath>

namespace sintegrity {
namespace {

/// The public sees `l` and `r`, and how many messages `oa` and each member of `m` have.
std::string publicView(payload::Outcome outcome) {
  return fmt::format("{};{};{};{};{}", joined(outcome.outputs["l"], ","),
                     joined(outcome.outputs["r"], ","), outcome.outputs["oa"].size(),
                     outcome.outputs["m[0]"].size(), outcome.outputs["m[1]"].size());
}

/// Bits of Shannon and of min-entropy leakage, from how often each secret gives each view.
std::pair<double, double>
plainCount(const std::map<std::string, std::map<unsigned, double>> &counts, double secrets,
           double runs) {
  double shannon = 0;
  double guessed = 0;
  for (const auto &[view, bySecret] : counts) {
    double total = 0;
    double best = 0;
    for (const auto &[secret, count] : bySecret) {
      total += count;
      best = std::max(best, count);
    }
    for (const auto &[secret, count] : bySecret)
      shannon += count / runs * std::log2(count * secrets / total);
    guessed += best / runs;
  }
  return {shannon, std::log2(guessed * secrets)};
}

TEST(Reveals, ItsFiguresAreThoseOfAPlainCount) {
  size_t leaking = 0;
  forEachProgram<DataSample>([&](const DataSample &sample) {
    if (!sample.unit->runnable() || sample.seed % 3 != 0)
      return;
    // Two secret numbers come on `ha`, and two of noise on `hb`.
    Inputs inputs{
        {"p", {"1", "2", "3", "0", "2"}}, {"hs", {"2"}}, {"e", {"1", "0"}}, {"q", {"1", "0"}}};
    const Question question{
        .depth = 2, .fixed = inputs, .ranges = {{"hb", {1, 2}}}, .noise = {"hb"}};
    std::map<std::string, std::map<unsigned, double>> counts;
    for (unsigned run = 0; run < 64; ++run) {
      inputs["ha"] = {std::to_string(run / 16), std::to_string(run / 4 % 4)};
      inputs["hb"] = {std::to_string(1 + run / 2 % 2), std::to_string(1 + run % 2)};
      const payload::Outcome outcome = payload::interpret(sample.program, inputs);
      if (!outcome.rests)
        return;
      ++counts[publicView(outcome)][run / 4];
    }
    const Executable code(*sample.unit);
    const Revelation revelation = reveal(code, question);
    ASSERT_TRUE(revelation.figures) << revelation.whyIncomplete;
    const auto [shannon, minEntropy] = plainCount(counts, 16, 64);
    EXPECT_EQ(revelation.figures->views, counts.size());
    EXPECT_NEAR(revelation.figures->all.shannonBits, shannon, 1e-6);
    EXPECT_NEAR(revelation.figures->all.minEntropyBits, minEntropy, 1e-6);
    if (sample.unit->accepted() && sample.text.find("= declassify") == std::string::npos) {
      EXPECT_EQ(revelation.figures->all.shannonBits, 0);
    }
    leaking += shannon > 0 ? 1 : 0;
  });
  EXPECT_GT(leaking, 0U);
}

TEST(Reveals, ItsReportDoesNotDependOnTheThreads) {
  const std::unique_ptr<Unit> unit = check(
      "", R"(secrecy #hi < () #lo < (#hi) end stype signature data n = 0..127 end proc signature
    proc M provide (x : 1[#hi]) using (h : n * n * 1[#hi, #lo], r : declassify int * 1[#hi, #lo]) =
      a = receive h; b = receive h; c = declassify a * b to r; stop end exec M)");
  const Executable code(*unit);
  EXPECT_EQ(renderRevelation(reveal(code, {.threads = 1})),
            renderRevelation(reveal(code, {.threads = 4})));
}

} // namespace

} // namespace sintegrity
