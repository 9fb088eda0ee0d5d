#include "sample.h"
#include "sintegrity/leaks/leaks.h"
#include "sintegrity/passes/dump.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/runtime/verifier.h"
#include "sintegrity/syntax/parse.h"

#include <gtest/gtest.h>

namespace sintegrity {
namespace {

TEST(Property, VerdictIsTheReferenceCheckers) {
  std::map<std::string, size_t> counts{
      {"accepted", 0}, {"signature", 0}, {"session", 0}, {"ifc", 0}, {"sync", 0}};
  size_t total = 0;
  forEachProgram([&](const Sample &sample) {
    EXPECT_EQ(verdictOf(*sample.unit), model::verdict(sample.model));
    ++counts[verdictOf(*sample.unit)];
    ++total;
  });
  for (const auto &[verdict, count] : counts) {
    std::cout << verdict << ": " << count << '\n';
    EXPECT_GE(count * 50, total) << verdict << " is too rare to test";
  }
}

TEST(Property, AnAcceptedProgramHasNoLeak) {
  size_t searched = 0;
  size_t exhaustive = 0;
  forEachProgram([&](const Sample &sample) {
    if (!sample.unit->accepted())
      return;
    const Executable code(*sample.unit);
    const LeakResult result = search(code);
    EXPECT_FALSE(result.witness) << renderLeakReport(result, {}, "");
    ++searched;
    exhaustive += result.exhaustive() ? 1 : 0;
  });
  std::cout << "searched: " << searched << ", covering every state: " << exhaustive << '\n';
}

/// This also shows that the search of the test above can find leaks in such programs.
TEST(Property, AWitnessHoldsInALongerRunUnderAnotherSchedule) {
  size_t rejected = 0;
  size_t leaking = 0;
  forEachProgram([&](const Sample &sample) {
    if (sample.unit->accepted() || !sample.unit->runnable())
      return;
    ++rejected;
    const Executable code(*sample.unit);
    const LeakResult result = search(code);
    if (!result.witness)
      return;
    ++leaking;
    const Witness &witness = *result.witness;
    std::array<std::string_view, 2> said;
    for (size_t side = 0; side < 2; ++side) {
      sintegrity::Run run(code, witness.runs[side].script.inputs, sample.seed);
      run.advanceTo(2'000 + 8 * witness.runs[side].configuration.steps);
      const std::vector<std::string_view> words = outputsOn(run, witness.channel);
      said[side] = witness.index < words.size() ? words[witness.index] : "";
      EXPECT_EQ(said[side].empty(), witness.silence[side].has_value());
    }
    EXPECT_NE(said[0], said[1]);
  });
  std::cout << "rejected for security: " << rejected << ", with a leak found: " << leaking << '\n';
  EXPECT_GE(leaking * 10, rejected);
}

Inputs inputsRead(const Run &run) {
  Inputs inputs;
  for (const Words &words : observe(run, &Transcript::inputs, {}))
    inputs[words.channel].assign(words.words.begin(), words.words.end());
  return inputs;
}

/// The inputs of a run, with some of those changed or left out that the observer cannot see.
Inputs withOtherSecrets(const Run &run, LevelId observer, Random &random) {
  Inputs inputs = inputsRead(run);
  for (auto &[channel, words] : inputs) {
    const PortId port = portNamed(run.configuration, channel);
    const View view = viewOf(run.code->lattice, run.configuration.ports[port].label, observer);
    for (size_t i = 0; i < words.size(); ++i)
      if (view != View::Visible && run.script.transcript(port).inputs[i].uniform && random.below(2))
        words[i] = "l0";
    if (view == View::Hidden && random.below(2))
      words.resize(random.below(words.size()));
  }
  return inputs;
}

TEST(Property, ASearchThatCoversEveryStateMissesNoLeakThatChanceFinds) {
  size_t found = 0;
  forEachProgram([&](const Sample &sample) {
    if (sample.unit->accepted() || !sample.unit->runnable())
      return;
    const Executable code(*sample.unit);
    Random random(sample.seed);
    for (int attempt = 0; attempt < 20; ++attempt) {
      const LevelId observer(random.below(code.program.levels.size()));
      sintegrity::Run guess(code, {}, random.below(1'000), true);
      guess.advanceTo(random.below(40));
      sintegrity::Run first(code, inputsRead(guess));
      sintegrity::Run second(code, withOtherSecrets(guess, observer, random));
      first.advanceTo(200);
      if (second.advanceTo(200) == Status::OutOfSteps || !second.script.error.empty())
        continue;
      for (const Port &port : first.configuration.ports)
        if (viewOf(code.lattice, port.label, observer) != View::Hidden &&
            outputsOn(first, port.name).size() > outputsOn(second, port.name).size()) {
          EXPECT_FALSE(search(code).exhaustive()) << "a difference on " << port.name;
          ++found;
          return;
        }
    }
  });
  EXPECT_GT(found, 0U);
}

TEST(Property, PreservationAndProgress) {
  forEachProgram([](const Sample &sample) {
    if (!sample.unit->accepted())
      return;
    const Executable code(*sample.unit);
    Verifier verifier(code);
    sintegrity::Run run(code, {}, sample.seed, true);
    for (uint64_t steps = 0; steps < 120 && !run.configuration.finished(); ++steps) {
      // The environment always answers, so to wait is to be stuck.
      ASSERT_NE(run.advanceTo(steps), Status::Waiting) << "step " << steps;
      ASSERT_EQ(verifier.fault(run.configuration), "") << "step " << steps;
    }
  });
}

TEST(Property, MessagesDoNotDependOnTheSchedule) {
  forEachProgram([](const Sample &sample) {
    if (!sample.unit->runnable())
      return;
    const Executable code(*sample.unit);
    sintegrity::Run first(code, {}, sample.seed, true);
    first.advanceTo(100);
    sintegrity::Run second(code, inputsRead(first), sample.seed + 1);
    const bool ended = second.advanceTo(400) != Status::OutOfSteps;
    EXPECT_EQ(second.script.error, "");
    for (auto [channel, words] : observe(first, &Transcript::outputs, {})) {
      std::vector<std::string_view> others = outputsOn(second, channel);
      EXPECT_TRUE(!ended || others.size() >= words.size()) << channel;
      words.resize(std::min(words.size(), others.size()));
      others.resize(words.size());
      EXPECT_EQ(words, others) << channel;
    }
  });
}

TEST(Property, VerdictSurvivesRenamingReorderingAndDumping) {
  forEachProgram([](const Sample &sample) {
    const std::string restyled = model::print(sample.model, sample.seed);
    EXPECT_EQ(verdictOf(*check("restyled", restyled)), verdictOf(*sample.unit)) << restyled;
    EXPECT_EQ(verdictOf(*check("dumped", dumpIr(*sample.unit))), verdictOf(*sample.unit));
  });
}

TEST(Property, AnAcceptedProgramIsAcceptedWithLevelsForItsVariables) {
  forEachProgram([](const Sample &sample) {
    if (!sample.unit->accepted())
      return;
    const std::string instance = model::print(model::monomorphic(sample.model));
    EXPECT_EQ(verdictOf(*check("instance", instance)), "accepted") << instance;
  });
}

/// The same tokens, with line ends and comments strewn between them.
std::string littered(const std::string &text, Random random) {
  constexpr std::array<std::string_view, 8> litter = {"\n",
                                                      "\n\n",
                                                      "\t",
                                                      "(* a *)",
                                                      " (* b *)\n",
                                                      "\n(* c *)\n",
                                                      "(* d\n(* e *) *)",
                                                      "\n\n(* f *) (* g *)\n\n"};
  std::string result;
  for (const Span token : tokenize(text).tokens) {
    while (random.below(12) == 0)
      result += litter[random.below(litter.size())];
    result.append(text, token.begin, token.end - token.begin) += ' ';
  }
  return result;
}

std::vector<std::string> commentsOf(const std::string &text) {
  std::vector<std::string> comments;
  for (const Span span : tokenize(text).comments)
    comments.push_back(text.substr(span.begin, span.end - span.begin));
  return comments;
}

TEST(Property, FormattingIsIdempotentAndKeepsTheIrAndTheComments) {
  forEachProgram([](const Sample &sample) {
    const std::string messy =
        littered(model::print(sample.model, sample.seed % 2 * sample.seed,
                              sample.seed % 3 ? model::Shortening{sample.seed, 50, 10}
                                              : model::Shortening()),
                 Random(sample.seed));
    Diagnostics diagnostics;
    const std::string once = format({"", messy}, diagnostics).value();
    EXPECT_EQ(format({"", once}, diagnostics).value(), once);
    EXPECT_EQ(dumpIr(*check("", once)), dumpIr(*check("", messy)));
    EXPECT_EQ(commentsOf(once), commentsOf(messy));
  });
}

} // namespace
} // namespace sintegrity
