#include "reader.h"
#include "sample.h"
#include "sintegrity/runtime/verifier.h"
#include "sintegrity/views/dump.h"

namespace sintegrity {
namespace {

/// The presets build with two compilers, and this holds both to one text.
TEST(Generators, GiveOneTextForASeed) {
  std::array<uint32_t, 3> hashes{};
  for (uint64_t seed = 1; seed <= 200; ++seed) {
    const std::array texts{model::print(model::generate(seed)),
                           sketch::print(sketch::generate(seed)),
                           payload::print(payload::generate(seed))};
    for (size_t i = 0; i < texts.size(); ++i)
      for (const char byte : texts[i])
        hashes[i] = hashes[i] * 31 + uint8_t(byte);
  }
  EXPECT_EQ(hashes, (std::array<uint32_t, 3>{1269243327U, 2214222843U, 1358652075U}));
}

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
    const sketch::Outcome wanted = sketch::interpret(sample.sketch, inputs);
    EXPECT_TRUE(run.advanceTo(20'000) != Status::OutOfSteps || !wanted.rests);
    expectOutputs(run, wanted, {"o", "l", "s", "t"});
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
