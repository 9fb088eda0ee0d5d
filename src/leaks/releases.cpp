#include "releases.h"

#include "lazy_run.h"

namespace sintegrity {

std::vector<PortId> releasesTo(const Run &run, LevelId observer) {
  std::vector<PortId> ports;
  for (const PortId id :
       IdRange<PortId>{0, uint32_t(run.code->program.mainProc().parameters.size())})
    if (const Port &port = run.configuration.ports[id];
        port.releases && viewOf(run.code->lattice, port.label, observer) == View::Paced)
      ports.push_back(id);
  return ports;
}

bool agreeSoFar(const std::array<Run, 2> &runs, LevelId observer) {
  return std::ranges::all_of(releasesTo(runs[0], observer), [&](PortId port) {
    const std::vector<Said> &left = runs[0].script.transcript(port).outputs;
    const std::vector<Said> &right = runs[1].script.transcript(port).outputs;
    const auto [a, b] = std::ranges::mismatch(left, right, {}, &Said::word, &Said::word);
    return a == left.end() || b == right.end();
  });
}

namespace {

/// They agree until one has no more to release, or until both together come back to a state.
bool agreeOn(std::array<Run, 2> runs, PortId port, LazyRunner &runner, uint64_t effort) {
  std::set<std::u32string> seen;
  for (size_t count = 1; runner.spent < effort; ++count) {
    std::u32string state;
    for (Run &run : runs) {
      run.script.watched = run.configuration.ports[port].name;
      if (const NextOutput::Kind kind = runner.nextOutput(run, count, effort).kind;
          kind != NextOutput::Output)
        return kind == NextOutput::Never || kind == NextOutput::NeedsInput;
      for (const PortId each : run.configuration.ports.ids())
        state += char32_t(run.script.transcript(each).inputs.size());
      state += char32_t(watchedOutputs(run).size() - count) +
               runner.take(run.configuration, port, {}).text;
    }
    if (watchedOutputs(runs[0])[count - 1].word != watchedOutputs(runs[1])[count - 1].word)
      return false;
    if (!seen.insert(std::move(state)).second)
      return true;
  }
  return false;
}

} // namespace

bool agreeForEver(const Executable &code, const std::array<Inputs, 2> &inputs, LevelId observer,
                  uint64_t effort, uint64_t &spent) {
  if (std::ranges::none_of(code.program.mainProc().parameters, [&](const Parameter &each) {
        return code.types.shape(each.type).releases;
      }))
    return true;
  const std::array runs{Run(code, inputs[0]), Run(code, inputs[1])};
  LazyRunner runner(code);
  const bool agree = std::ranges::all_of(releasesTo(runs[0], observer), [&](PortId port) {
    return agreeOn(runs, port, runner, effort);
  });
  spent += runner.spent;
  return agree;
}

} // namespace sintegrity
