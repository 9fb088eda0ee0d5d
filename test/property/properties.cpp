// SINTEGRITY_PROGRAMS sets how many programs each property sees, and SINTEGRITY_SEED the first
// seed.
#include "model.h"
#include "sintegrity/passes/dump.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/runtime/leaks.h"
#include "sintegrity/runtime/verifier.h"
#include "sintegrity/syntax/parse.h"

#include <gtest/gtest.h>

namespace sintegrity {
namespace {

uint64_t setting(const char *name, uint64_t otherwise) {
  const char *value = std::getenv(name);
  return value ? std::stoull(value) : otherwise;
}

std::string verdictOf(const Unit &unit) {
  for (const PassInfo &info : allPasses())
    if (unit.diagnostics.errorCount(info.pass) > 0)
      return std::string(nameOf(info.pass));
  return "accepted";
}

struct Sample {
  uint64_t seed;
  model::Program model = model::generate(seed);
  std::string text = model::print(model);
  std::unique_ptr<Unit> unit = check("generated", text);
};

/// Stops at the first failure, and shows its program.
void forEachProgram(const std::function<void(const Sample &)> &property) {
  const uint64_t first = setting("SINTEGRITY_SEED", 1);
  for (uint64_t i = 0; i < setting("SINTEGRITY_PROGRAMS", 1'500); ++i) {
    const Sample sample{first + i};
    property(sample);
    ASSERT_FALSE(testing::Test::HasFailure()) << "seed " << sample.seed << ":\n" << sample.text;
  }
}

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

LeakResult search(const Executable &code) {
  return searchForLeaks(code, {.depth = 3, .maxSteps = 20'000});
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

std::vector<std::string_view> outputsOn(const Run &run, const std::string &channel) {
  for (const Words &words : observe(run, &Transcript::outputs, {}))
    if (words.channel == channel)
      return words.words;
  return {};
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

/// A copy of each process for each choice of levels with which `exec` can reach it.
model::Program monomorphic(const model::Program &program) {
  using model::Term;
  const auto asLevel = [&](Term term) {
    unsigned principals = 0;
    for (size_t i = 0; i < program.levels.size(); ++i)
      principals |= term & model::level(i) ? program.levels[i] : 0;
    return model::level(std::find(program.levels.begin(), program.levels.end(), principals) -
                        program.levels.begin());
  };
  model::Program result{program.levels, {{}}, program.types, {}, {}};
  std::vector<std::pair<size_t, std::vector<Term>>> instances{{0, program.execTerms}};
  for (size_t i = 0; i < instances.size(); ++i) {
    const std::vector<Term> levels = instances[i].second;
    const auto replace = [&](model::Label &label) {
      label = {model::substitute(label.c, levels), model::substitute(label.e, levels)};
    };
    const std::function<void(model::Action &)> relink = [&](model::Action &action) {
      if (action.kind == model::Action::Spawn) {
        for (Term &term : action.terms)
          term = asLevel(model::substitute(term, levels));
        const std::pair instance{action.callee, std::exchange(action.terms, {})};
        action.callee = std::find(instances.begin(), instances.end(), instance) - instances.begin();
        if (action.callee == instances.size())
          instances.push_back(instance);
      }
      std::for_each(action.next.begin(), action.next.end(), relink);
    };
    model::Proc &proc = result.procs.emplace_back(program.procs[instances[i].first]);
    proc.theory = 0;
    replace(proc.start);
    for (model::Binding &binding : proc.header)
      replace(binding.label);
    relink(proc.body);
  }
  return result;
}

TEST(Property, AnAcceptedProgramIsAcceptedWithLevelsForItsVariables) {
  forEachProgram([](const Sample &sample) {
    if (!sample.unit->accepted())
      return;
    const std::string instance = model::print(monomorphic(sample.model));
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
        littered(model::print(sample.model, sample.seed % 2 * sample.seed), Random(sample.seed));
    Diagnostics diagnostics;
    const std::string once = format({"", messy}, diagnostics).value();
    EXPECT_EQ(format({"", once}, diagnostics).value(), once);
    EXPECT_EQ(dumpIr(*check("", once)), dumpIr(*check("", messy)));
    EXPECT_EQ(commentsOf(once), commentsOf(messy));
  });
}

} // namespace
} // namespace sintegrity
