#include "witness.h"
#include "releases.h"

#include <utility>

namespace sintegrity {
namespace {

/// A run that ends within this many steps is replayed to its end.
constexpr uint64_t shortRun = 2'000;

/// The first output on which the runs provably differ. The witness has no runs yet.
std::optional<Witness> firstDifference(std::array<Run, 2> &runs, const Suspicion &suspicion,
                                       LazyRunner &runner, uint64_t effort) {
  Witness witness{suspicion.observer, suspicion.channel,
                  viewOf(runs[0], suspicion.channel, suspicion.observer)};
  for (; runner.spent < effort; ++witness.index) {
    for (size_t side = 0; side < 2; ++side) {
      runs[side].script.watched = suspicion.channel;
      const NextOutput outcome = runner.nextOutput(runs[side], witness.index + 1, effort);
      if (outcome.kind == NextOutput::Paused || outcome.kind == NextOutput::BadInput)
        return std::nullopt;
      if (outcome.kind != NextOutput::Output)
        witness.silence[side] = outcome.silence;
    }
    if (witness.silence[0] && witness.silence[1])
      break;
    if (witness.silence[0] || witness.silence[1])
      return witness;
    const Lattice &lattice = runs[0].code->lattice;
    const Said &first = watchedOutputs(runs[0])[witness.index];
    const Said &second = watchedOutputs(runs[1])[witness.index];
    if (!lookAlike(lattice, first, second, witness.view, witness.observer)) {
      // Data that is seen makes a leak, even on a paced channel.
      if (first.level && first.level == second.level)
        witness.view = viewOf(lattice, witness.view, first.level, witness.observer);
      return witness;
    }
    ++runner.spent;
  }
  return std::nullopt;
}

/// Candidates that drop the first n inputs which the first run read, the largest n first.
std::vector<InputPair> withoutTheStart(const Executable &code, InputPair rest) {
  constexpr size_t mostSkipped = 64;
  History history;
  Run run(code, rest[0]);
  run.advanceTo(shortRun, &history);
  std::vector<InputPair> candidates;
  for (const Crossing &crossing : history.crossings) {
    if (!crossing.inward || candidates.size() == mostSkipped)
      continue;
    for (Inputs &inputs : rest)
      if (auto &words = inputs[run.configuration.ports[crossing.port].name]; !words.empty())
        words.erase(words.begin());
    candidates.push_back(rest);
  }
  std::ranges::reverse(candidates);
  return candidates;
}

/// The inputs that skip their start, lack one last input, or differ less in one input.
std::vector<InputPair> smaller(const Run &start, const InputPair &inputs, LevelId observer) {
  std::vector<InputPair> candidates = withoutTheStart(*start.code, inputs);
  for (size_t side = 0; side < 2; ++side)
    for (const auto &[channel, words] : inputs[side]) {
      const bool hidden = viewOf(start, channel, observer) == View::Hidden;
      if (words.empty() || (side == 1 && !hidden))
        continue;
      candidates.push_back(inputs);
      candidates.back()[side][channel].pop_back();
      if (!hidden)
        candidates.back()[1][channel].pop_back();
      if (side == 0)
        addCloserPairs(inputs, channel, candidates);
    }
  return candidates;
}

/// Runs under the fair scheduler until the output shows, if it is to show.
Run replay(const Executable &code, Inputs inputs, const Witness &witness, bool silent,
           uint64_t effort) {
  std::erase_if(inputs, [](const auto &entry) { return entry.second.empty(); });
  Run whole(code, inputs);
  if (whole.advanceTo(shortRun) != Status::OutOfSteps)
    return whole;
  Run run(code, std::move(inputs));
  for (uint64_t steps = 32; run.advanceTo(steps) == Status::OutOfSteps && steps < effort;
       steps *= 2)
    if (run.transcript(witness.channel).outputs.size() >= witness.index + (silent ? 0 : 1))
      break;
  return run;
}

/// A paced input that the search had no need of is a copy of the other run's. Where the runs have
/// left one protocol, that may not fit, and any word that does will do.
void fitPacedInputs(const Executable &code, LevelId observer, Inputs &inputs) {
  while (true) {
    Run run(code, inputs);
    run.advanceTo(shortRun);
    if (!run.script.refusedAt)
      return;
    const Port &port = run.configuration.ports[run.script.refusedAt];
    if (viewOf(code.lattice, port.label, observer) != View::Paced)
      return;
    inputs[port.name][run.transcript(port.name).inputs.size()] =
        code.spell(Alphabet(code, port.type).list().front());
  }
}

/// For a pacing leak, an input may differ only where each run that read it had a uniform choice.
bool inputsKeepOneProtocol(const Witness &witness) {
  for (const auto &[channel, words] : witness.runs[0].script.inputs) {
    if (viewOf(witness.runs[0], channel, witness.observer) == View::Hidden)
      continue;
    for (const Run &run : witness.runs) {
      const std::vector<Said> &read = run.transcript(channel).inputs;
      for (size_t i = 0; i < read.size(); ++i)
        if (!read[i].uniform && words[i] != witness.runs[1].script.inputs.at(channel)[i])
          return false;
    }
  }
  return true;
}

/// To drop an input may move a secret to where the observer sees it.
bool seenInputsAgree(const Witness &witness) {
  for (const auto &[channel, words] : witness.runs[0].script.inputs) {
    const View view = viewOf(witness.runs[0], channel, witness.observer);
    for (const Run &run : view == View::Hidden ? std::span<const Run>() : std::span(witness.runs))
      for (size_t i = 0; const Said &read : run.transcript(channel).inputs)
        if (const size_t at = i++;
            viewOf(run.code->lattice, view, read.level, witness.observer) == View::Visible &&
            words[at] != witness.runs[1].script.inputs.at(channel)[at])
          return false;
  }
  return true;
}

bool replays(const Executable &code, const Suspicion &suspicion, Witness &witness,
             uint64_t effort) {
  assert(witness.runs.empty());
  for (size_t side = 0; side < 2; ++side) {
    const bool silent = witness.silence[side].has_value();
    const Run &run =
        witness.runs.emplace_back(replay(code, suspicion.inputs[side], witness, silent, effort));
    const size_t count = run.transcript(witness.channel).outputs.size();
    if (!run.script.error.empty() || (silent ? count != witness.index : count <= witness.index))
      return false;
  }
  return seenInputsAgree(witness) &&
         (witness.view == View::Visible || inputsKeepOneProtocol(witness));
}

std::optional<Witness> show(const Executable &code, const Suspicion &suspicion, uint64_t effort) {
  std::array runs{Run(code, suspicion.inputs[0]), Run(code, suspicion.inputs[1])};
  LazyRunner runner(code);
  std::optional<Witness> witness = firstDifference(runs, suspicion, runner, effort);
  return witness &&
                 agreeForEver(code, suspicion.inputs, suspicion.observer, effort, runner.spent) &&
                 replays(code, suspicion, *witness, effort)
             ? witness
             : std::nullopt;
}

/// Where one run gets a secret and the other gets none, tries to give the second a different value
/// instead, which is easier to read.
Witness withValuesForSilence(const Executable &code, Suspicion suspicion, Witness best) {
  constexpr size_t mostTried = 64;
  size_t tried = 0;
  for (size_t side = 0; side < 2; ++side)
    for (bool grew = true; std::exchange(grew, false);) {
      const Run run = best.runs[side];
      for (const Port &port : run.configuration.ports) {
        if (grew || !port.starved ||
            suspicion.inputs[side][port.name].size() >=
                suspicion.inputs[1 - side][port.name].size())
          continue;
        for (const Message &message : Alphabet(code, port.type).list()) {
          Suspicion candidate = suspicion;
          candidate.inputs[side][port.name].push_back(code.spell(message));
          if (std::optional<Witness> witness =
                  ++tried > mostTried
                      ? std::nullopt
                      : show(code, candidate, shortRun + 4 * run.configuration.steps)) {
            std::tie(best, suspicion, grew) =
                std::tuple(std::move(*witness), std::move(candidate), true);
            break;
          }
        }
      }
    }
  return best;
}

} // namespace

View viewOf(const Run &run, std::string_view channel, LevelId observer) {
  const Configuration &state = run.configuration;
  return viewOf(run.code->lattice, state.ports[rootPort(state, channel)].label, observer);
}

LevelId lowestObserver(const Run &run, std::string_view channel, LevelId observer) {
  const Levels label = run.configuration.ports[rootPort(run.configuration, channel)].label;
  return viewOf(run, channel, observer) == View::Visible ? label.confidentiality : label.integrity;
}

bool trimToDifference(const Executable &code, Suspicion &suspicion, uint64_t effort,
                      uint64_t &spent) {
  std::array runs{Run(code, suspicion.inputs[0]), Run(code, suspicion.inputs[1])};
  LazyRunner runner(code);
  const bool differs = firstDifference(runs, suspicion, runner, effort).has_value();
  spent += runner.spent;
  for (size_t side = 0; differs && side < 2; ++side)
    for (auto &[channel, words] : suspicion.inputs[side]) {
      const size_t read = runs[side].transcript(channel).inputs.size();
      const bool hidden = viewOf(runs[0], channel, suspicion.observer) == View::Hidden;
      words.resize(hidden ? read
                          : std::max(read, runs[1 - side].transcript(channel).inputs.size()));
    }
  return differs && agreeForEver(code, suspicion.inputs, suspicion.observer, effort, spent);
}

std::optional<Witness> confirm(const Executable &code, Suspicion suspicion, uint64_t effort) {
  if (viewOf(Run(code, {}), suspicion.channel, suspicion.observer) == View::Visible)
    for (Inputs &inputs : suspicion.inputs)
      fitPacedInputs(code, suspicion.observer, inputs);
  std::optional<Witness> best = show(code, suspicion, effort);
  if (!best)
    return best;
  const LevelId observer = suspicion.observer;
  shrink(
      suspicion.inputs, *best, [&] { return smaller(best->runs[0], suspicion.inputs, observer); },
      [&](const InputPair &inputs, uint64_t allowance) {
        return show(code, {observer, suspicion.channel, inputs}, allowance);
      });
  return withValuesForSilence(code, suspicion, std::move(*best));
}

} // namespace sintegrity
