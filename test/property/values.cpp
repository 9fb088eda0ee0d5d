#include "reader.h"
#include "sample.h"
#include "sintegrity/runtime/verifier.h"
#include "sintegrity/views/dump.h"

namespace sintegrity {
namespace {

TEST(Values, EachProgramSendsWhatItsTextSays) {
  forEachProgram<ValueSample>([](const ValueSample &sample) {
    ASSERT_TRUE(sample.unit->runnable()) << sample.unit->diagnostics.sorted()[0].message;
    Random random(sample.seed);
    Inputs inputs;
    for (const char *channel : {"h", "p"})
      for (int i = 0; i < 8; ++i)
        inputs[channel].push_back(std::to_string(random.below(sample.sketch.size)));
    const Executable code(*sample.unit);
    sintegrity::Run run(code, inputs, sample.seed);
    const bool ended = run.advanceTo(900) != Status::OutOfSteps;
    sketch::Messages wanted = sketch::interpret(sample.sketch, inputs);
    for (const char *channel : {"o", "l", "s"}) {
      const std::vector<std::string_view> sent = outputsOn(run, channel);
      if (!ended)
        wanted[channel].resize(sent.size());
      EXPECT_EQ(std::vector<std::string>(sent.begin(), sent.end()), wanted[channel]) << channel;
    }
  });
}

TEST(Values, MergedBranchesHaveTheVerdictAndTheRunsOfTheWholeTree) {
  std::array<size_t, 2> merged{};
  forEachProgram<ValueSample>([&](const ValueSample &sample) {
    Unit whole("whole", Decoded{sample.text});
    whole.wholeTree = true;
    runPasses(whole, passesThrough(Pass::Sync));
    ASSERT_FALSE(hasMergedBranches(whole));
    EXPECT_EQ(verdictOf(*sample.unit), verdictOf(whole));
    expectSameMessages(*sample.unit, whole, sample.seed);
    merged[whole.accepted() ? 1 : 0] += hasMergedBranches(*sample.unit) ? 1 : 0;
  });
  std::cout << "merged and accepted: " << merged[1] << ", merged and rejected: " << merged[0]
            << '\n';
  EXPECT_GT(4 * std::min(merged[0], merged[1]), std::max(merged[0], merged[1]));
}

TEST(Values, AnAcceptedProgramHasNoLeakAndStaysWellTyped) {
  forEachProgram<ValueSample>([](const ValueSample &sample) {
    if (!sample.unit->accepted())
      return;
    const Executable code(*sample.unit);
    const Findings findings = searchForLeaks(code, {.maxSteps = 20'000});
    EXPECT_FALSE(findings.firstWitness()) << renderLeakReport(findings);
    Verifier verifier(code);
    sintegrity::Run run(code, {}, sample.seed, true);
    for (uint64_t steps = 0; steps < 60; ++steps) {
      run.advanceTo(steps);
      ASSERT_EQ(verifier.fault(run.configuration), "") << "step " << steps;
    }
  });
}

TEST(Values, TheDumpOfAnAcceptedProgramPassesStrictAndTheReference) {
  // The reference compares all pairs of paths.
  constexpr size_t largestReferred = 1'500;
  std::array<size_t, 2> counts{};
  forEachProgram<ValueSample>([&](const ValueSample &sample) {
    if (!sample.unit->accepted())
      return;
    const std::unique_ptr<Unit> printed = check("printed", dumpIr(*sample.unit), {.strict = true});
    ASSERT_EQ(verdictOf(*printed), "accepted");
    expectSameMessages(*sample.unit, *printed, sample.seed);
    const bool referred = printed->program.actions.size() <= largestReferred;
    ++counts[referred ? 1 : 0];
    EXPECT_TRUE(!referred || model::verdict(Reader(*printed, {1, 0}).read()) == "accepted");
  });
  std::cout << "referred: " << counts[1] << ", too large for that: " << counts[0] << '\n';
  EXPECT_GT(counts[1], counts[0]);
}

} // namespace
} // namespace sintegrity
