#include "sample.h"
#include "sintegrity/runtime/entry.h"

namespace sintegrity {
namespace {

TEST(Leaks, AnAcceptedProgramHasNone) {
  size_t searched = 0;
  size_t exhaustive = 0;
  forEachProgram([&](const Sample &sample) {
    if (!sample.unit->accepted())
      return;
    const Executable code(*sample.unit);
    const Findings findings = search(code);
    EXPECT_FALSE(findings.firstWitness() || findings.onlyCautious) << renderLeakReport(findings);
    ++searched;
    exhaustive += findings.atExec.exhaustive() ? 1 : 0;
  });
  std::cout << "searched: " << searched << ", covering every state: " << exhaustive << '\n';
}

void expectInputsAlike(const Witness &witness, const Run &run) {
  std::array inputs{witness.runs[0].script.inputs, witness.runs[1].script.inputs};
  for (size_t side = 0; side < 2; ++side)
    for (const auto &[channel, words] : inputs[side]) {
      const Levels label = run.configuration.ports[rootPort(run.configuration, channel)].label;
      const View view = viewOf(run.code->lattice, label, witness.observer);
      const std::vector<std::string> &others = inputs[1 - side][channel];
      EXPECT_TRUE(view == View::Hidden || words.size() == others.size()) << channel;
      EXPECT_TRUE(view != View::Visible || words == others) << channel;
    }
}

/// In a longer run, under another schedule.
void expectToReplay(const Witness &witness, const Executable &code, uint64_t seed) {
  std::array<std::string, 2> said;
  for (size_t side = 0; side < 2; ++side) {
    sintegrity::Run run(code, witness.runs[side].script.inputs, seed);
    run.advanceTo(2'000 + 8 * witness.runs[side].configuration.steps);
    EXPECT_EQ(run.script.error, "");
    expectInputsAlike(witness, run);
    const std::vector<std::string_view> words = outputsOn(run, witness.channel);
    if (witness.index < words.size())
      said[side] = words[witness.index];
    EXPECT_EQ(said[side].empty(), witness.silence[side].has_value());
  }
  EXPECT_NE(said[0], said[1]);
}

/// Gives what the search came to.
std::string expectWitnessesToReplay(const Unit &unit, uint64_t seed) {
  const Executable code(unit);
  const Findings findings = search(code);
  SCOPED_TRACE(std::string(unit.source.text()) + renderLeakReport(findings));
  if (findings.atExec.witness) {
    expectToReplay(*findings.atExec.witness, code, seed);
    return "leak at exec";
  }
  for (const InsideLeak &leak : findings.inside->leaks) {
    const Redirected entered = redirect(unit, leak.entry);
    EXPECT_EQ(entered.fault, "");
    const std::unique_ptr<Unit> inner =
        check("inside", entered.text, {.passes = {Pass::Ifc}, .execValues = entered.values});
    expectToReplay(leak.witness, Executable(*inner), seed);
  }
  if (findings.firstWitness())
    return "leak inside";
  return findings.onlyCautious ? "provably none" : "unknown";
}

/// This also shows that the search of the test above can find leaks in such programs.
TEST(Leaks, EachWitnessReplays) {
  std::map<std::string, size_t> counts;
  size_t rejected = 0;
  forEachProgram([&](const Sample &sample) {
    if (sample.unit->accepted() || !sample.unit->runnable())
      return;
    ++rejected;
    ++counts[expectWitnessesToReplay(*sample.unit, sample.seed)];
    if (const auto unit = check("short", shortened(sample)); !unit->accepted() && unit->runnable())
      expectWitnessesToReplay(*unit, sample.seed);
  });
  std::cout << "rejected for security: " << rejected << '\n';
  for (const char *outcome : {"leak at exec", "leak inside", "provably none", "unknown"})
    std::cout << outcome << ": " << counts[outcome] << '\n';
  EXPECT_GE(counts["leak at exec"] * 10, rejected);
  EXPECT_GT(counts["leak inside"], 0U);
}

/// In these, one random run can bring thousands of channels to the interface.
TEST(Leaks, ALongRandomRunDoesNotStarveTheSystematicSearch) {
  for (const uint64_t seed : {4'008, 4'876, 16'888, 18'767}) {
    const Sample sample{seed};
    EXPECT_TRUE(search(Executable(*sample.unit)).firstWitness()) << sample.text;
  }
}

TEST(Leaks, EachWitnessReplaysInAProgramWithValues) {
  size_t found = 0;
  forEachProgram<ValueSample>([&](const ValueSample &sample) {
    if (!sample.unit->accepted())
      found += expectWitnessesToReplay(*sample.unit, sample.seed) == "leak at exec" ? 1 : 0;
  });
  EXPECT_GT(found, 0U);
}

} // namespace
} // namespace sintegrity
