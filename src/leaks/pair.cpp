#include "pair.h"

#include "releases.h"
#include "witness.h"

#include <algorithm>

namespace sintegrity {
namespace {

void add(std::u32string &text, std::string_view word) {
  text.append(word.begin(), word.end()) += U' ';
}

class Describer {
public:
  explicit Describer(const Pair &pair) : pair_(pair) {}

  void describe(size_t side, const Snapshot &shot, std::u32string &text, PairKey &state) {
    const Run &run = pair_.runs[side];
    const Configuration &configuration = run.configuration;
    text = shot.text;
    for (const PortId id : shot.ports) {
      const Port &port = configuration.ports[id];
      addChannel(text, side, port.name);
      text += char32_t(port.children - sharedChildren(port.name));
      state.ports.push_back(&port);
      state.inputs.push_back(run.script.transcript(id).inputs.size());
    }
    const auto addIfToCome = [&](const std::string &name) {
      const PortId port = nearestPort(configuration, name);
      if (port && configuration.ports[port].name != name &&
          std::ranges::count(shot.ports, port) > 0)
        addChannel(text, side, name);
    };
    addIfToCome(pair_.channel());
    text += U'|';
    std::ranges::for_each(pair_.withheld[side], addIfToCome);
    for (const auto &entry : pair_.owed[side])
      addIfToCome(entry.first);
    text += U'|';
    for (const Said &output : std::span(watchedOutputs(run)).subspan(pair_.matched)) {
      add(text, output.word);
      text += char32_t(output.uniform);
    }
    // What it has released ahead of the other run, which must yet release the same.
    for (const PortId port : releasesTo(run, pair_.observer)) {
      const std::vector<Said> &own = run.script.transcript(port).outputs;
      text += U'|';
      for (size_t i = pair_.runs[1 - side].script.transcript(port).outputs.size(); i < own.size();
           ++i)
        add(text, own[i].word);
    }
  }

private:
  /// How many channels have travelled along this one in each run that goes on.
  uint32_t sharedChildren(std::string_view name) const {
    uint32_t least = UINT32_MAX;
    for (size_t side = 0; side < 2; ++side)
      if (const Configuration &state = pair_.runs[side].configuration; !pair_.silent[side]) {
        const PortId port = portNamed(state, name);
        least = std::min(least, port ? state.ports[port].children : 0);
      }
    return least;
  }

  /// Names a channel so that each round of a protocol reads alike. A channel that both runs have
  /// gets the number of its first mention. A later `x.n` is named by how far `n` is past the last
  /// such child.
  void addName(std::u32string &text, std::string_view name) {
    for (size_t dot = name.rfind('.'); dot != std::string_view::npos; dot = name.rfind('.')) {
      const uint32_t shared = sharedChildren(name.substr(0, dot));
      if (childNumber(name) <= shared)
        break;
      text.append({U'+', char32_t(childNumber(name) - shared)});
      name = name.substr(0, dot);
    }
    text.append({U'#', numbers_.try_emplace(name, numbers_.size()).first->second,
                 rootPort(pair_.runs[0].configuration, name).index});
  }

  void addChannel(std::u32string &text, size_t side, const std::string &name) {
    addName(text, name);
    text += pair_.withheld[side].contains(name) ? U'w' : U'a';
    const auto owed = pair_.owed[side].find(name);
    if (owed == pair_.owed[side].end())
      return;
    // In a search for a leak, the run picks its own word on a paced channel.
    const View channel = viewOf(pair_.runs[0], name, pair_.observer);
    for (const Said &input : owed->second) {
      const bool free =
          pair_.view == View::Visible &&
          viewOf(pair_.runs[0].code->lattice, channel, input.level, pair_.observer) == View::Paced;
      add(text, free ? "" : input.word);
      text += char32_t(!free && input.uniform);
    }
  }

  const Pair &pair_;
  std::map<std::string_view, char32_t> numbers_;
};

} // namespace

uint64_t Pair::weight() const {
  uint64_t sum = 0;
  for (const Run &run : runs) {
    const Configuration &state = run.configuration;
    sum += 8 + state.processes.ids().size() + 2 * state.ports.size() + state.ends.ids().size() / 2 +
           (state.messages.ids().size() + 2 * run.script.kept()) / 4;
    for (const ProcessId id : state.processes.ids())
      sum += state.processes[id].frame.size() / 16;
  }
  for (const auto &channels : owed)
    for (const auto &entry : channels)
      sum += 2 + entry.second.size() / 4;
  return sum;
}

PairKey keyOf(Pair &pair, LazyRunner &runner) {
  std::array<Snapshot, 2> shots;
  for (size_t side = 0; side < 2; ++side) {
    Withheld ended = pair.withheld[side];
    std::erase_if(ended,
                  [&](const std::string &channel) { return pair.owed[side].contains(channel); });
    if (!pair.silent[side])
      shots[side] = runner.settle(pair.runs[side], pair.matched, ended);
    pair.flooded[side] = shots[side].flooded;
  }
  // A pair and its mirror image are one state.
  std::array<PairKey, 2> states;
  for (size_t first = 0; first < 2; ++first) {
    Describer describer(pair);
    for (const size_t side : {first, 1 - first})
      if (!pair.silent[side])
        describer.describe(side, shots[side], states[first].runs[side ^ first], states[first]);
  }
  return std::move(states[states[1].runs < states[0].runs ? 1 : 0]);
}

} // namespace sintegrity
