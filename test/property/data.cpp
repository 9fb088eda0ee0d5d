#include "sample.h"
#include "sintegrity/runtime/verifier.h"
#include "sintegrity/views/dump.h"

namespace sintegrity {
namespace {

std::vector<std::string> randomWords(const payload::Channel &channel, size_t count,
                                     Random &random) {
  std::vector<std::string> words(count);
  for (std::string &word : words)
    word = std::to_string(random.below(channel.values));
  return words;
}

Inputs randomInputs(Random &random) {
  Inputs inputs;
  for (const payload::Channel &channel : payload::channels)
    if (channel.values > 0)
      inputs[channel.name] =
          randomWords(channel, random.below(4) == 0 ? random.below(4) : 8, random);
  return inputs;
}

View viewBy(payload::Level observer, const payload::Channel &channel) {
  return (channel.confidentiality & ~observer) == 0 ? View::Visible
         : (channel.integrity & ~observer) == 0     ? View::Paced
                                                    : View::Hidden;
}

bool agreeAsFarAsBothGo(const std::vector<std::string> &a, const std::vector<std::string> &b) {
  const auto [left, right] = std::ranges::mismatch(a, b);
  return left == a.end() || right == b.end();
}

/// Whether the observer tells apart two runs whose inputs and releases look alike.
bool tellsApart(payload::Level observer, payload::Outcome a, payload::Outcome b) {
  if (observer != payload::A && !agreeAsFarAsBothGo(a.outputs["r"], b.outputs["r"]))
    return false;
  return std::ranges::any_of(payload::channels, [&](const payload::Channel &channel) {
    const View view = viewBy(observer, channel);
    const std::vector<std::string> &left = a.outputs[channel.name];
    const std::vector<std::string> &right = b.outputs[channel.name];
    const bool lacks =
        (a.rests && left.size() < right.size()) || (b.rests && right.size() < left.size());
    return view != View::Hidden &&
           (lacks || (view == View::Visible && !agreeAsFarAsBothGo(left, right)));
  });
}

/// By random pairs of runs of the direct interpreter.
bool showsLeak(const payload::Program &program, uint64_t seed) {
  Random random(seed);
  for (unsigned pair = 0; pair < 36; ++pair) {
    const auto observer = payload::Level(pair % 3);
    const Inputs first = randomInputs(random);
    Inputs second = randomInputs(random);
    for (const payload::Channel &channel : payload::channels)
      if (const View view = viewBy(observer, channel); channel.values > 0 && view != View::Hidden)
        second[channel.name] = view == View::Visible
                                   ? first.at(channel.name)
                                   : randomWords(channel, first.at(channel.name).size(), random);
    if (tellsApart(observer, payload::interpret(program, first),
                   payload::interpret(program, second)))
      return true;
  }
  return false;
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
    expectOutputs(run, wanted, {"l", "oa", "ob", "r"});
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
template <class Test> void hideSources(Program &program, const Test &isHidden) {
  Data &data = program.data;
  for (const Action &action : program.actions)
    for (const DatumId id : program.dataOf(action).defines) {
      const uint32_t first = data.sources.size();
      for (const DataSourceId source : data.datums[id].sources)
        if (!isHidden(action, data.sources[source]))
          data.sources.add(data.sources[source]);
      if (data.sources.size() > first)
        data.datums[id].sources = data.sources.since(first);
    }
}

bool isByCondition(const Program &program, const DataSource &source) {
  return std::ranges::any_of(program.data.hops.slice(source.trail), &Hop::isCondition);
}

/// Gives each expression that an action of this kind takes no more than the running level.
void hideOperands(Program &program, Action::Kind kind) {
  for (const Action &action : program.actions)
    for (const Ref<DatumId> &operand : program.operandsOf(action))
      if (action.kind == kind && !program.data.datums[operand.id].variable)
        program.data.datums[operand.id].sources =
            program.data.sources.since(program.data.sources.add({DataSource::Running}).index);
}

/// The rules then pass over the action, but for its premises on data.
void makePure(Program &program, Action::Kind kind) {
  for (const ActionId id : program.actions.ids())
    if (Action &action = program.actions[id];
        action.kind == kind && (kind == Action::Input || !program.operandsOf(action).empty()))
      action.kind = Action::Compute;
}

const std::map<std::string, void (*)(Program &)> premisesLeftOut{
    {"a receive raises the running level", [](Program &p) { makePure(p, Action::Input); }},
    {"received data has the channel's level",
     [](Program &p) {
       hideSources(
           p, [](const Action &, const DataSource &s) { return s.kind == DataSource::Channel; });
     }},
    {"received data has the running level",
     [](Program &p) {
       hideSources(p, [](const Action &a, const DataSource &s) {
         return a.kind == Action::Input && s.kind == DataSource::Running;
       });
     }},
    {"assigned data has the running level",
     [](Program &p) {
       hideSources(p, [](const Action &a, const DataSource &s) {
         return a.kind == Action::Compute && s.kind == DataSource::Running;
       });
     }},
    {"assigned data has the expression's level",
     [](Program &p) {
       hideSources(p, [&](const Action &a, const DataSource &s) {
         return a.kind == Action::Compute && s.kind == DataSource::Made && !isByCondition(p, s);
       });
     }},
    {"assigned data has the condition's level",
     [](Program &p) {
       hideSources(p, [&](const Action &, const DataSource &s) { return isByCondition(p, s); });
     }},
    {"a send is a select", [](Program &p) { makePure(p, Action::Select); }},
    {"sent data is below the channel", [](Program &p) { hideOperands(p, Action::Select); }},
    {"an if with actions raises the running level",
     [](Program &p) { hideOperands(p, Action::If); }},
    {"an argument is below its parameter", [](Program &p) { hideOperands(p, Action::Spawn); }},
    {"data arguments match", [](Program &p) {
       for (const DatumId id : p.data.datums.ids())
         p.data.datums[id].variable = ast::LocalId(0);
     }}};

TEST(Data, WithAnyPremiseLeftOutAnAcceptedProgramLeaks) {
  std::map needed = premisesLeftOut;
  for (uint64_t seed = 1; seed <= 6'000 && !needed.empty(); ++seed) {
    const payload::Program program = payload::generate(seed);
    if (!showsLeak(program, seed))
      continue;
    std::erase_if(needed, [&](const auto &premise) {
      Unit unit("weakened", Decoded{payload::print(program)}, 1);
      runPasses(unit, passesThrough(Pass::Sync), [&](Pass pass) {
        if (pass == Pass::Session)
          premise.second(unit.program);
      });
      if (unit.accepted())
        std::cout << premise.first << ": seed " << seed << '\n';
      return unit.accepted();
    });
  }
  for (const auto &premise : needed)
    ADD_FAILURE() << "no leak shows without the premise that " << premise.first;
}

} // namespace

} // namespace sintegrity
