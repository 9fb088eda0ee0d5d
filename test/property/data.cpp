#include "pairs.h"
#include "sintegrity/infer/infer.h"
#include "sintegrity/kernel/kernel.h"
#include "sintegrity/runtime/verifier.h"
#include "sintegrity/views/dump.h"

namespace sintegrity {
namespace {

bool showsLeak(const payload::Program &program, uint64_t seed) {
  return pairsShowLeak(seed, 36,
                       [&](const Inputs &inputs) { return payload::interpret(program, inputs); });
}

TEST(Data, EachProgramSendsWhatItsTextSays) {
  std::map<bool, size_t> runnable;
  forEachProgram<DataSample>([&](const DataSample &sample) {
    // A known divisor of 0 is an error.
    ++runnable[sample.unit->runnable()];
    if (!sample.unit->runnable())
      return;
    Random random(sample.seed);
    const Inputs inputs = randomInputs(random);
    const Executable code(*sample.unit);
    sintegrity::Run run(code, inputs, sample.seed);
    const payload::Outcome wanted = payload::interpret(sample.program, inputs);
    EXPECT_TRUE(run.advanceTo(4'000) != Status::OutOfSteps || !wanted.rests);
    expectOutputs(run, wanted, {"l", "oa", "ob", "r", "m[0]", "m[1]"});
  });
  EXPECT_GT(runnable[true], 9 * runnable[false]);
}

TEST(Data, AnAcceptedProgramHasNoLeakAndStaysWellTyped) {
  std::map<bool, size_t> accepted;
  forEachProgram<DataSample>([&](const DataSample &sample) {
    ++accepted[sample.unit->accepted()];
    if (!sample.unit->accepted())
      return;
    EXPECT_FALSE(showsLeak(sample.program, sample.seed));
    const Executable code(*sample.unit);
    const Findings findings = searchForLeaks(code, {.maxSteps = 4'000});
    EXPECT_FALSE(findings.firstWitness()) << renderLeakReport(findings);
    Verifier verifier(code);
    sintegrity::Run run(code, {}, sample.seed, true);
    for (uint64_t steps = 0; steps < 40; ++steps) {
      run.advanceTo(steps);
      ASSERT_EQ(verifier.fault(run.configuration), "") << "step " << steps;
    }
  });
  std::cout << "accepted: " << accepted[true] << ", rejected: " << accepted[false] << '\n';
  EXPECT_GT(5 * std::min(accepted[true], accepted[false]),
            std::max(accepted[true], accepted[false]));
}

TEST(Data, TheDumpHasTheVerdictAndTheRuns) {
  forEachProgram<DataSample>([](const DataSample &sample) {
    if (!sample.unit->accepted() || sample.seed % 2 == 0)
      return;
    const std::unique_ptr<Unit> printed = check("printed", dumpIr(*sample.unit));
    ASSERT_EQ(verdictOf(*printed), "accepted") << printed->diagnostics.sorted()[0].message;
    expectSameMessages(*sample.unit, *printed, sample.seed);
  });
}

/// The rules read what each datum is made from, so to hide a source from them is to leave out a
/// premise.
template <class Test> void hideSources(Unit &unit, Action::Kind kind, const Test &isHidden) {
  Dependencies &data = unit.facts.data;
  for (const ProcId proc : unit.program.procs.ids())
    for (const ActionId action : unit.program.procs[proc].actions)
      for (const DatumId id : unit.program.actions[action].kind == kind ? data.definedBy(action)
                                                                        : IdRange<DatumId>()) {
        const uint32_t first = data.sources.size();
        for (const DataSourceId source : data.datums[id].sources)
          if (!isHidden(data.sources[source], proc, action, id))
            data.sources.add(data.sources[source]);
        if (data.sources.size() > first)
          data.datums[id].sources = data.sources.since(first);
      }
}

template <Action::Kind action, DataSource::Kind source> void hide(Unit &unit) {
  hideSources(unit, action, [](const DataSource &each, auto...) { return each.kind == source; });
}

/// Hides each source that the code would not have if its conditions were constants.
void hideConditions(Unit &unit) {
  hideSources(unit, Action::Compute,
              [&](const DataSource &source, ProcId proc, ActionId action, DatumId datum) {
                Registers registers = unit.program.registersOf(unit.program.procs[proc]);
                std::vector<Instruction> code = unit.program.codeAt({action, {}});
                for (Instruction &each : code)
                  each.left = each.op == Instruction::If ? registers.add({}) : each.left;
                const Table<DatumId, Datum> &datums = unit.facts.data.datums;
                return source.datum &&
                       std::ranges::count(
                           summarize(code, registers, unit.budget)[datums[datum].location],
                           datums[source.datum].location) == 0;
              });
}

/// Gives each expression that an action of this kind takes no more than the running level.
template <Action::Kind kind> void hideOperands(Unit &unit) {
  Dependencies &data = unit.facts.data;
  for (const ActionId id : unit.program.actions.ids())
    for (const DatumId operand : data.operandsOf(id))
      if (unit.program.actions[id].kind == kind && !data.datums[operand].name &&
          !data.datums[operand].sources.empty())
        data.datums[operand].sources =
            data.sources.since(data.sources.add({DataSource::Running}).index);
}

/// The rules then pass over the action, but for its premises on data.
template <Action::Kind kind> void makeSilent(Unit &unit) {
  for (Action &action : unit.program.actions)
    if (action.kind == kind && (kind == Action::Input || !unit.program.operandsOf(action).empty()))
      action.kind = Action::Compute;
}

void makeProvidersSilent(Unit &unit) {
  for (const Proc &proc : unit.program.procs)
    for (const ActionId id : proc.actions)
      if (Action &action = unit.program.actions[id];
          action.tag && action.channel == proc.provided().channel && !proc.generic)
        action.kind = Action::Compute;
}

template <Type::Kind kind> void hideMessageLevels(Unit &unit) {
  for (Type &type : unit.program.types)
    type.level = type.kind == kind ? LevelId() : type.level;
}

const std::map<std::string, void (*)(Unit &)> premisesLeftOut{
    {"received data has its message's level", hideMessageLevels<Type::DataTensor>},
    {"sent data is below its message's level", hideMessageLevels<Type::DataLolli>},
    {"a receive raises the running level", makeSilent<Action::Input>},
    {"received data has the channel's level", hide<Action::Input, DataSource::Message>},
    {"received data has the running level", hide<Action::Input, DataSource::Running>},
    {"assigned data has the running level", hide<Action::Compute, DataSource::Running>},
    {"assigned data has the expression's level", hide<Action::Compute, DataSource::Made>},
    {"assigned data has the condition's level", hideConditions},
    {"a send is a select", makeSilent<Action::Select>},
    {"a tag on the provided channel is below it", makeProvidersSilent},
    {"sent data is below the channel", hideOperands<Action::Select>},
    {"an if with actions raises the running level", hideOperands<Action::If>},
    {"an argument is below its parameter", hideOperands<Action::Spawn>},
    {"data arguments match", [](Unit &unit) {
       for (Ref<RegisterId> &operand : unit.program.data.operands)
         operand.id = RegisterId(0);
     }}};

/// Inference and the rules see the weakened program. The checks on its form see the real one.
bool acceptsWithout(void (*leaveOut)(Unit &), const std::string &text) {
  Unit unit("weakened", Decoded{text}, 1);
  runPasses(unit, passesThrough(Pass::Session));
  if (unit.hasErrors())
    return false;
  const auto real = std::pair(unit.program.actions, unit.program.data.operands);
  leaveOut(unit);
  const infer::Result inferred =
      infer::inferLabels(unit.program, unit.facts, unit.budget, {.explains = false});
  std::tie(unit.program.actions, unit.program.data.operands) = real;
  if (!inferred.conflicts.empty() || !inferred.limits.empty())
    return false;
  adoptSolution(unit, inferred.solution);
  leaveOut(unit);
  unit.facts.flow.reset();
  for (const ProcId id : kernel::judgeableProcs(unit.program, unit.facts)) {
    kernel::checkFlow(unit.program, unit.facts, id);
    kernel::checkSync(unit.program, unit.facts, id, [](const SyncFailure &) { return true; });
  }
  return kernel::accepts(unit.program, unit.facts);
}

TEST(Data, WithAnyPremiseLeftOutAnAcceptedProgramLeaks) {
  std::map needed = premisesLeftOut;
  for (const uint64_t seed : seedsAfter({2, 5, 12, 17, 29, 39, 204, 1072}, 6'000)) {
    if (needed.empty())
      break;
    const payload::Program program = payload::generate(seed);
    if (!showsLeak(program, seed))
      continue;
    std::erase_if(needed, [&](const auto &premise) {
      const bool accepted = acceptsWithout(premise.second, payload::print(program));
      if (accepted)
        std::cout << premise.first << ": seed " << seed << '\n';
      return accepted;
    });
  }
  for (const auto &premise : needed)
    ADD_FAILURE() << "no leak shows without the premise that " << premise.first;
}

} // namespace

} // namespace sintegrity
