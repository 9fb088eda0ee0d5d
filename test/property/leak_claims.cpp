// Holds `exhaustive` and `onlyCautious` to random runs that share no code with the search.
#include "sample.h"
#include "sintegrity/runtime/entry.h"
#include "sintegrity/support/text.h"

namespace sintegrity {
namespace {

/// The inputs of a run, with some of those changed or left out that the observer cannot see.
Inputs withOtherSecrets(const Run &run, LevelId observer, Random &random) {
  Inputs inputs = inputsRead(run);
  for (auto &[channel, words] : inputs) {
    const PortId port = portNamed(run.configuration, channel);
    const View view = viewOf(run.code->lattice, run.configuration.ports[port].label, observer);
    for (size_t i = 0; i < words.size(); ++i)
      if (view != View::Visible && run.script.transcript(port).inputs[i].uniform && random.below(2))
        words[i].back() = char('0' + random.below(2));
    if (view == View::Hidden && random.below(2))
      words.resize(random.below(words.size()));
  }
  return inputs;
}

/// Whether two runs with inputs that look alike differ by a label, or by a message that never
/// comes. It does not watch the channels whose labels are made up.
bool chanceFindsLeak(const Executable &code, LevelId observer, Random &random,
                     const std::set<std::string> &madeUp = {}) {
  Run guess(code, {}, random.below(1'000), true);
  guess.advanceTo(random.below(60));
  Run first(code, inputsRead(guess));
  Run second(code, withOtherSecrets(guess, observer, random));
  first.advanceTo(200);
  const bool ended = second.advanceTo(200) != Status::OutOfSteps;
  return second.script.error.empty() &&
         std::ranges::any_of(first.configuration.ports, [&](const Port &port) {
           const View view = viewOf(code.lattice, port.label, observer);
           if (view == View::Hidden || madeUp.contains(first.configuration.ports[port.root].name))
             return false;
           const std::array words{outputsOn(first, port.name), outputsOn(second, port.name)};
           const auto [left, right] = std::ranges::mismatch(words[0], words[1]);
           return (ended && words[0].size() > words[1].size()) ||
                  (view == View::Visible && left != words[0].end() && right != words[1].end());
         });
}

bool chanceFindsLeakAtExec(const Executable &code, Random random) {
  for (int attempt = 0; attempt < 20; ++attempt)
    if (chanceFindsLeak(code, LevelId(random.below(code.program.levels.size())), random))
      return true;
  return false;
}

/// Runs a process by itself, with random levels. The observer sees each channel without a label.
bool chanceFindsLeakIn(const Unit &unit, const ast::Proc &proc, Random &random) {
  const ast::Program &ast = unit.ast;
  const auto level = [&](LevelId id) { return ast.spell(ast.levels[id]); };
  const LevelId observer(random.below(ast.levels.size()));
  std::string entry =
      fmt::format("{}[{}]", ast.spell(proc),
                  joined(ast.theories[proc.theory.id].variables, ", ", [&](VariableId) {
                    return level(LevelId(random.below(ast.levels.size())));
                  }));
  std::set<std::string> madeUp;
  for (const ast::Binding &binding : ast.header(proc))
    if (!binding.label)
      entry += fmt::format(" {}[{}]", *madeUp.insert(ast.spell(binding)).first, level(observer));
  const std::unique_ptr<Unit> inner =
      check("inside", redirect(unit, entry).text, {.passes = {Pass::Ifc}, .verdictOnly = true});
  Logic &logic = *inner->facts.logic;
  const Call &exec = inner->program.calls[inner->program.expansions.exec];
  const bool keepsTheory =
      std::ranges::all_of(inner->ast.theories[proc.theory.id].relations, [&](const Relation &each) {
        return logic.lattice.below(
            logic.securities[logic.securities.under(exec, each.lower)].level,
            logic.securities[logic.securities.under(exec, each.upper)].level);
      });
  if (!keepsTheory || !inner->runnable())
    return false;
  const Executable code(*inner);
  for (int attempt = 0; attempt < 6; ++attempt)
    if (chanceFindsLeak(code, observer, random, madeUp))
      return true;
  return false;
}

bool chanceFindsLeakInside(const Unit &unit, Random random) {
  constexpr size_t mostTried = 3;
  std::set<ast::ProcId> rejected;
  for (const Diagnostic &error : unit.diagnostics.sorted())
    if (error.severity == Severity::Error && unit.ast.procAt(error.span.begin) &&
        rejected.size() < mostTried)
      rejected.insert(unit.ast.procAt(error.span.begin));
  for (const ast::ProcId id : rejected)
    for (int attempt = 0; attempt < 3; ++attempt)
      if (chanceFindsLeakIn(unit, unit.ast.procs[id], random))
        return true;
  return false;
}

/// A worker whose caller feeds it a constant, so that any leak shows only inside. The channel to
/// its helper has no label, and speaks, listens or does both. The other generators hardly ever do
/// this.
std::string shieldedWorker(Random random) {
  struct Helper {
    std::string_view type, provider, client;
  };
  constexpr std::array helpers{Helper{"1", "close z", "wait z"},
                               Helper{"bit", "select z a; close z", "case z { _ -> wait z }"},
                               Helper{"sink", "case z { _ -> close z }", "select z a; wait z"}};
  const Helper helper = helpers[random.below(helpers.size())];
  const auto either = [&](const char *a, const char *b) { return random.below(2) ? a : b; };
  const char *secret = either("#hi", "#hi, #lo");
  const char *answer = either("a", "b");
  const bool helperFirst = random.below(2) != 0;
  return fmt::format(R"(secrecy #hi < () #lo < (#hi) end
stype signature stype bit = +{{a | b -> 1}} stype sink = &{{a | b -> 1}} end
proc signature
  proc Worker provide (x : 1[#hi]) using (h : bit[{0}], l : sink[#lo], z : {1}) =
    {2} case h {{ a -> select l a | b -> select l {3} }}; wait h; wait l; {4} close x
  proc Constant provide (h : bit) = select h a; close h
  proc Helper provide (z : {1}) = {5}
  proc Main provide (x : 1[#hi]) using (l : sink[#lo]) =
    instantiate h = Constant(); instantiate z = Helper(); instantiate x = Worker(h, l, z)
end exec Main)",
                     secret, helper.type, helperFirst ? fmt::format("{};", helper.client) : "",
                     answer, helperFirst ? "" : fmt::format("{};", helper.client), helper.provider);
}

TEST(LeakClaims, ASearchThatCoversEveryStateMissesNoLeakThatChanceFinds) {
  size_t found = 0;
  forEachProgram([&](const Sample &sample) {
    const ValueSample other{sample.seed};
    for (const Unit *unit : {sample.unit.get(), other.unit.get()}) {
      if (unit->accepted() || !unit->runnable())
        continue;
      if (const Executable code(*unit); chanceFindsLeakAtExec(code, Random(sample.seed))) {
        EXPECT_FALSE(search(code).atExec.exhaustive()) << unit->source.text();
        ++found;
      }
    }
  });
  EXPECT_GT(found, 0U);
}

TEST(LeakClaims, WhereTheRulesAreOnlyCautiousChanceFindsNoLeakInARejectedProcess) {
  size_t found = 0;
  forEachProgram([&](const Sample &sample) {
    const std::unique_ptr<Unit> partly =
        check("short", model::print(sample.model, 0, {sample.seed, 25}));
    const std::unique_ptr<Unit> shielded = check("shielded", shieldedWorker(Random(sample.seed)));
    for (const Unit *unit : {sample.unit.get(), partly.get(), shielded.get()})
      if (!unit->accepted() && unit->runnable() &&
          chanceFindsLeakInside(*unit, Random(sample.seed))) {
        EXPECT_FALSE(search(Executable(*unit)).onlyCautious) << unit->source.text();
        ++found;
      }
  });
  EXPECT_GT(found, 0U);
}

} // namespace
} // namespace sintegrity
