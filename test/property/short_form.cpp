#include "reader.h"
#include "sample.h"
#include "sintegrity/views/dump.h"

namespace sintegrity {
namespace {

/// Also those that the checker rejects in full, since other labels may fit them.
void forEachAcceptedShortProgram(
    const std::function<void(const Sample &, const Unit &)> &property) {
  size_t accepted = 0;
  forEachProgram([&](const Sample &sample) {
    const std::string text = shortened(sample);
    SCOPED_TRACE(text);
    const std::unique_ptr<Unit> unit = check("short", text);
    for (const Diagnostic &error : unit->diagnostics.sorted())
      EXPECT_EQ(error.message.find("not confirmed"), std::string::npos);
    if (unit->accepted()) {
      ++accepted;
      property(sample, *unit);
    }
  });
  EXPECT_GT(accepted, 0U);
}

TEST(ShortForm, AnAcceptedProgramStaysAcceptedWithAnnotationsErased) {
  forEachProgram([](const Sample &sample) {
    if (!sample.unit->accepted())
      return;
    for (const size_t percent : {15, 60, 100}) {
      const std::string text =
          model::print(sample.model, sample.seed % 2 * sample.seed, {sample.seed, percent});
      EXPECT_EQ(verdictOf(*check("erased", text)), "accepted") << text;
    }
  });
}

void expectWrittenLabelsKept(const Unit &unit, const model::Program &original) {
  const Program &program = unit.program;
  const Reader reader(unit, original.levels);
  for (const Proc &copy : program.procs)
    for (size_t slot = 0; program.originOf(copy).generic && slot < copy.slots(); ++slot)
      for (const auto half : {&Label::confidentiality, &Label::integrity})
        if (const TermId written =
                program.procs[program.originOf(copy).generic].label(slot).*half) {
          const model::Term wanted =
              model::substitute(reader.term(written), reader.terms(program.originOf(copy).terms));
          const model::Term found = reader.term(copy.label(slot).*half);
          const model::Theory theory = reader.theory(copy.theory.id);
          EXPECT_TRUE(proves(original, theory, wanted, found) &&
                      proves(original, theory, found, wanted));
        }
}

TEST(ShortForm, ThePrintedProgramIsFullAndAcceptedAndRunsAlike) {
  forEachAcceptedShortProgram([](const Sample &sample, const Unit &unit) {
    const std::string text = dumpIr(unit);
    SCOPED_TRACE(text);
    const std::unique_ptr<Unit> printed = check("printed", text, {.strict = true});
    ASSERT_EQ(verdictOf(*printed), "accepted");
    EXPECT_EQ(model::verdict(Reader(*printed, sample.model.levels).read()), "accepted");
    expectWrittenLabelsKept(unit, sample.model);
    const std::array code{Executable(unit), Executable(*printed)};
    std::array runs{sintegrity::Run(code[0], {}, sample.seed, true),
                    sintegrity::Run(code[1], {}, sample.seed, true)};
    EXPECT_EQ(runs[0].advanceTo(100), runs[1].advanceTo(100));
    for (const Port &port : runs[0].configuration.ports)
      EXPECT_EQ(outputsOn(runs[0], port.name), outputsOn(runs[1], port.name));
  });
}

TEST(ShortForm, ItRunsAsTheFullProgramThatItWasMadeFrom) {
  forEachProgram([](const Sample &sample) {
    if (const auto unit = check("short", shortened(sample));
        sample.unit->runnable() && unit->runnable())
      expectSameMessages(*sample.unit, *unit, sample.seed);
  });
}

/// With every label kept, the full program is the whole tree of the short one.
TEST(ShortForm, MergedBranchesHaveTheVerdictAndTheRunsOfTheWholeTree) {
  std::array<size_t, 2> merged{};
  forEachProgram([&](const Sample &sample) {
    const std::unique_ptr<Unit> unit =
        check("shared", model::print(sample.model, 0, {sample.seed}));
    if (!sample.unit->runnable() || !hasMergedBranches(*unit))
      return;
    SCOPED_TRACE(unit->source.text());
    EXPECT_EQ(verdictOf(*unit), model::verdict(sample.model));
    expectSameMessages(*sample.unit, *unit, sample.seed);
    ++merged[unit->accepted() ? 1 : 0];
  });
  std::cout << "merged and accepted: " << merged[1] << ", merged and rejected: " << merged[0]
            << '\n';
  EXPECT_GT(std::min(merged[0], merged[1]), 0U);
}

TEST(ShortForm, OnATinyProgramTheVerdictIsThatOfTryingEveryLabelling) {
  std::array<size_t, 2> counts{};
  forEachProgram([&](const Sample &sample) {
    if (!sample.unit->runnable() || sample.model.levels.size() > 3 || sample.model.procs.size() > 4)
      return;
    // A call of the first process would have to keep the interface's labels, so it calls a twin.
    model::Program program = model::monomorphic(sample.model);
    program.procs.push_back(program.procs[0]);
    const std::function<void(model::Action &)> redirect = [&](model::Action &action) {
      action.callee = action.callee == 0 ? program.procs.size() - 1 : action.callee;
      std::for_each(action.next.begin(), action.next.end(), redirect);
    };
    for (model::Proc &proc : program.procs)
      redirect(proc.body);
    const std::optional<bool> fits = model::someLabellingFits(program);
    if (!fits)
      return;
    const std::string text = model::print(program, 0, {sample.seed, 100});
    EXPECT_EQ(check("tiny", text)->accepted(), *fits) << text;
    ++counts[*fits ? 1 : 0];
  });
  std::cout << "tiny programs that fit: " << counts[1] << ", that do not: " << counts[0] << '\n';
  EXPECT_GT(std::min(counts[0], counts[1]), 0U);
}

TEST(ShortForm, AnAcceptedProgramHasNoLeak) {
  forEachAcceptedShortProgram([](const Sample &, const Unit &unit) {
    const Executable code(unit);
    const Findings findings = search(code);
    EXPECT_FALSE(findings.firstWitness()) << renderLeakReport(findings);
  });
}

} // namespace
} // namespace sintegrity
