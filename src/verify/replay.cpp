#include "replay.h"

#include "assigned_environment.h"
#include "sintegrity/support/text.h"

namespace sintegrity::verify {
namespace {

constexpr size_t mostRows = 12;

std::string wordFor(const AllRuns &all, const ProtocolWalk::Step &step, const Assignment &values) {
  return step.input ? all.inputs.spell(*step.input, values)
                    : all.code.spell(Message{.kind = step.kind});
}

/// No input is withheld, so those that the run does not read follow those that it does.
AllHeard inputsOf(AllRuns &all, const Assignment &values) {
  AllHeard channels = inputsRead(all.code, all.inputs, values, all.building);
  for (const Port &port : all.ports) {
    if (!trafficOf(all.code, port).inputs)
      continue;
    Heard &heard = channels.try_emplace(port.name, Heard{port.label}).first->second;
    const ProtocolWalk &walk = all.walkOf(port.name);
    for (size_t position = heard.words.size(); position < walk.positions.size(); ++position) {
      const auto &steps = walk.positions[position];
      const auto step = std::ranges::find_if(steps, [&](const ProtocolWalk::Step &each) {
        return position >= walk.exactUpTo
                   ? steps.size() == 1
                   : evaluate(all.terms, std::span(&each.guard, 1), values)[0] != 0;
      });
      if (step == steps.end())
        break;
      heard.words.push_back(wordFor(all, *step, values));
      heard.inputs.push_back(step->input);
    }
  }
  return channels;
}

/// What one run never asked for, it may as well be offered too.
bool makeAlike(AllRuns &all, const Observer &observer, std::array<AllHeard, 2> &heard) {
  const Lattice &lattice = all.code.lattice;
  for (size_t side = 0; side < 2; ++side)
    for (const auto &[channel, own] : heard[side]) {
      if (observer.viewOf(lattice, own.label) == View::Hidden)
        continue;
      Heard &other = heard[1 - side].try_emplace(channel, Heard{own.label}).first->second;
      const bool isRoot = channel.find('.') == std::string::npos;
      if (other.words.size() < own.words.size() && isRoot &&
          all.walkOf(channel).exactUpTo > other.words.size())
        return false;
      for (size_t i = 0; i < own.words.size(); ++i) {
        if (i == other.words.size()) {
          other.words.push_back(own.words[i]);
          other.inputs.push_back(own.inputs[i]);
        }
        const bool isSeen = own.inputs[i] ? sees(lattice, observer, *own.inputs[i])
                                          : observer.viewOf(lattice, own.label) == View::Visible;
        if (isSeen && own.words[i] != other.words[i])
          return false;
      }
    }
  return true;
}

/// Runs both until some output provably differs, and gives its channel; a release, if one does.
std::string runUntilApart(std::vector<Run> &runs, const Observer &observer) {
  std::array<bool, 2> rests{};
  std::string found;
  for (uint64_t steps = 15'625; steps <= mostSteps && found.empty(); steps *= 8) {
    for (size_t side = 0; side < 2; ++side)
      rests[side] = runs[side].advanceTo(steps) != Status::OutOfSteps;
    for (const auto &[channel, words] : viewsSideBySide(runs, observer)) {
      const auto [left, right] = std::ranges::mismatch(words[0], words[1]);
      const std::array ended{left == words[0].end(), right == words[1].end()};
      const PortId root = rootPort(runs[0].configuration, channel);
      if (words[0] != words[1] && (!ended[0] || rests[0]) && (!ended[1] || rests[1]) &&
          (found.empty() ||
           (runs[0].configuration.ports[root].releases &&
            !runs[0].configuration.ports[rootPort(runs[0].configuration, found)].releases)))
        found = channel;
    }
  }
  return runs[0].script.error.empty() && runs[1].script.error.empty() ? found : "";
}

/// The step that sends the first output on a channel in which the runs differ.
std::optional<Span> releaseOf(AllRuns &all, const symbolic::Path &path, const Pair &pair,
                              const std::string &channel, const WordPair &words) {
  const int64_t index = std::ranges::mismatch(words[0], words[1]).in1 - words[0].begin();
  for (const symbolic::Output &output : path.outputs)
    for (size_t side = 0;
         output.step && all.exploration.channels[output.channel].name == channel && side < 2;
         ++side)
      if (evaluate(all.terms, TermList{output.guard, output.position}, pair[side]) ==
          std::vector<int64_t>{1, index})
        return all.code.unit.ast.steps[output.step].span;
  return std::nullopt;
}

/// What differs comes first. Of the rest there are only a few rows.
void addInputRows(Refutation &found, const PolicyText &policy) {
  const std::map<std::string, WordPair> inputs = inputsSideBySide(found.runs);
  size_t leftOut = 0;
  for (const bool differs : {true, false})
    for (const auto &[channel, words] : inputs)
      if ((words[0] != words[1]) == differs && found.rows.size() < (differs ? 2 : 1) * mostRows)
        addRows(found.rows, policy.isNoise(channel) ? "noise on " : "input on ", channel, words,
                "<- the secret");
      else if ((words[0] != words[1]) == differs)
        ++leftOut;
  if (leftOut > 0)
    found.rows.push_back({fmt::format("  and {} more", counted(leftOut, "channel"))});
}

} // namespace

std::optional<Refutation> replay(AllRuns &all, const PolicyText &policy, const Grants &grants,
                                 const Observer &observer, const symbolic::Path &path, Pair pair) {
  for (const auto &[variable, value] : path.assumed)
    for (Assignment &run : pair)
      run.set(all.terms[variable], value);
  std::array heard{inputsOf(all, pair[0]), inputsOf(all, pair[1])};
  if (!makeAlike(all, observer, heard))
    return std::nullopt;
  Refutation found{.rows = {{"", "run 1", "run 2", ""}}};
  std::array<std::optional<std::vector<std::string>>, 2> values;
  for (size_t side = 0; side < 2; ++side) {
    Inputs inputs;
    for (auto &[channel, each] : heard[side])
      if (!each.words.empty())
        inputs[channel] = std::move(each.words);
    values[side] = grants.valuesOn(inputs);
    found.runs.emplace_back(all.code, std::move(inputs));
  }
  found.channel = values[0] && values[1] ? runUntilApart(found.runs, observer) : "";
  if (found.channel.empty())
    return std::nullopt;

  addInputRows(found, policy);
  std::map<uint32_t, std::vector<std::string>> allowed;
  for (const size_t round : grants.grantedTo(observer)) {
    if ((*values[0])[round] != (*values[1])[round])
      return std::nullopt;
    if (!grants.rounds[round].values.empty())
      allowed[grants.rounds[round].allow.begin].push_back((*values[0])[round]);
  }
  const Source &source = all.code.unit.source;
  for (const auto &[offset, each] : allowed)
    addRows(found.rows, "allowed",
            offset < source.text().size() ? fmt::format(", line {}", source.position(offset).line)
                                          : "",
            {each, each}, "");
  const WordPair seen = viewsSideBySide(found.runs, observer).at(found.channel);
  addRows(found.rows, observer.spell(all.code.program) + " sees on ", found.channel, seen,
          "<- the difference");
  found.release = releaseOf(all, path, pair, found.channel, seen);
  return found;
}

} // namespace sintegrity::verify
