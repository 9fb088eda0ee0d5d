// The search for a leak. Each node is a pair of runs that watch one channel for one observer, and
// whose inputs look alike. It pulls the next output from both, and branches where a run needs an
// input: on each word that the environment may send, and on its sending none.
#include "sintegrity/leaks/leaks.h"

#include "snapshot.h"
#include "witness.h"

#include <algorithm>
#include <set>

namespace sintegrity {
namespace {

/// Nodes are taken cheapest first. An input counts for more than an output, which does not branch.
constexpr uint64_t inputCost = 8;
constexpr uint64_t firstEffort = 1'024;

struct Node {
  LevelId observer;
  View view;
  std::array<Run, 2> runs;
  /// The run is sure never to send the next output.
  std::array<bool, 2> silent{};
  /// A channel that the observer sees, on which the environment has stopped answering.
  std::string withheld;
  /// The outputs so far, which all look alike.
  size_t matched = 0;
  uint64_t cost = 0;
  uint64_t effort = firstEffort;
  std::array<uint32_t, 2> portsSeen{};

  const std::string &channel() const { return runs[0].script.watched; }
};

/// How many inputs each run has had on each channel, by a hash of both.
using Usage = std::map<size_t, size_t>;

/// Roughly what it costs to copy a run, in steps.
uint64_t weight(const Run &run) {
  const Configuration &state = run.configuration;
  return 8 + state.processes.ids().size() + state.ports.size() + state.ends.ids().size() / 4 +
         (state.messages.ids().size() + watchedOutputs(run).size()) / 8;
}

void describe(std::u32string &key, const Run &run, size_t matched) {
  key += snapshot(run.configuration);
  const auto add = [&](std::string_view word) { key.append(word.begin(), word.end()) += U' '; };
  for (const Port &port : run.configuration.ports)
    if (port.end)
      key += char32_t(port.children);
  for (const auto &[channel, words] : run.script.inputs) {
    const size_t read = run.transcript(channel).inputs.size();
    for (const std::string &word : std::span(words).subspan(read)) {
      add(channel);
      add(word);
    }
  }
  for (const Said &output : std::span(watchedOutputs(run)).subspan(matched))
    add(output.word);
}

class Searcher {
public:
  Searcher(const Executable &code, const LeakSearch &options)
      : code_(code), options_(options), puller_(code), start_(code, {}) {}

  LeakResult search() {
    for (const LevelId observer : observers())
      for (const Port &port : start_.configuration.ports)
        watch(observer, port, 0);
    while (!queue_.empty() && !(result_.witness && result_.witness->view == View::Visible)) {
      if (puller_.spent >= options_.maxSteps ||
          (options_.progress && !options_.progress(puller_.spent))) {
        result_.outOfSteps = true;
        break;
      }
      Node node = std::move(queue_.extract(queue_.begin()).mapped());
      // Once there is a pacing leak, only a leak would be news.
      if (!result_.witness || node.view == View::Visible)
        expand(std::move(node));
    }
    result_.steps = std::min(puller_.spent, options_.maxSteps);
    return std::move(result_);
  }

private:
  /// One level for each way of seeing the interface in which some input is secret, lowest first.
  std::vector<LevelId> observers() const {
    std::vector<bool> takesInput;
    for (const Port &port : start_.configuration.ports)
      takesInput.push_back(trafficOf(code_, port).inputs);
    std::vector<LevelId> levels;
    std::set<std::vector<View>> seen;
    for (size_t i = code_.program.levels.size(); i-- > 0;) {
      std::vector<View> views;
      bool hasSecret = false;
      for (const Port &port : start_.configuration.ports) {
        views.push_back(viewOf(code_.lattice, port.label, LevelId(i)));
        hasSecret |= views.back() != View::Visible && takesInput[views.size() - 1];
      }
      if ((!options_.observer || options_.observer == LevelId(i)) && hasSecret &&
          seen.insert(views).second)
        levels.emplace_back(i);
    }
    return levels;
  }

  /// Starts a search, from the beginning of the program, for a difference on one channel.
  void watch(LevelId observer, const Port &port, uint64_t cost) {
    const View view = viewOf(code_.lattice, port.label, observer);
    if (view == View::Hidden || !watched_.emplace(observer, port.name).second ||
        !trafficOf(code_, port).outputs)
      return;
    Node node{.observer = observer, .view = view, .runs = {start_, start_}, .cost = cost};
    node.runs[0].script.watched = node.runs[1].script.watched = port.name;
    push(std::move(node));
  }

  void push(Node node) {
    puller_.spent += weight(node.runs[0]) + weight(node.runs[1]);
    const uint64_t cost = node.cost;
    queue_.emplace(cost, std::move(node));
  }

  /// False if this state was reached before with no more inputs on any channel. A state after an
  /// output may be the very one that next needs an input, so the two occasions are kept apart.
  bool isNew(const Node &node, Pulled::Kind occasion) {
    std::u32string key{node.observer.index, occasion};
    Usage usage;
    for (const std::string &name : {node.channel(), node.withheld})
      key.append(name.begin(), name.end()) += U' ';
    for (size_t side = 0; side < 2; ++side) {
      if (!node.silent[side])
        describe(key, node.runs[side], node.matched);
      key += U'|';
      for (const auto &[channel, words] : node.runs[side].script.inputs)
        usage[std::hash<std::string>()(channel) + side] = words.size();
    }
    std::vector<Usage> &earlier = seen_[std::hash<std::u32string>()(key)];
    puller_.spent += key.size() / 16 + earlier.size();
    const auto dominates = [&](const Usage &other) {
      return std::all_of(other.begin(), other.end(), [&](const auto &entry) {
        const auto ours = usage.find(entry.first);
        return ours != usage.end() && entry.second <= ours->second;
      });
    };
    if (std::any_of(earlier.begin(), earlier.end(), dominates))
      return false;
    result_.states += earlier.empty() ? 1 : 0;
    earlier.push_back(std::move(usage));
    return true;
  }

  Pulled pull(Node &node, size_t side) {
    Run &run = node.runs[side];
    const uint64_t left = options_.maxSteps - std::min(puller_.spent, options_.maxSteps);
    Pulled pulled = puller_.pull(run, node.matched, std::min(node.effort, left));
    for (uint32_t &seen = node.portsSeen[side]; seen < run.configuration.ports.size(); ++seen)
      watch(node.observer, run.configuration.ports[PortId(seen)], node.cost + seen);
    if (pulled.kind == Pulled::NeedsInput && pulled.silence.channel == node.withheld)
      pulled.kind = Pulled::Never;
    return pulled;
  }

  void expand(Node node) {
    for (size_t side = 0; side < 2; ++side) {
      if (node.silent[side])
        continue;
      const Pulled pulled = pull(node, side);
      switch (pulled.kind) {
      case Pulled::Output: break;
      case Pulled::Never: node.silent[side] = true; break;
      case Pulled::NeedsInput: return branch(std::move(node), side, pulled.silence.channel);
      case Pulled::BadInput: return;
      case Pulled::Paused:
        node.cost += inputCost * node.effort / firstEffort;
        node.effort = std::min(2 * node.effort, options_.maxSteps);
        return push(std::move(node));
      }
    }
    compare(std::move(node));
  }

  void compare(Node node) {
    if (node.silent[0] && node.silent[1])
      return;
    if (node.silent[0] || node.silent[1] ||
        !lookAlike(watchedOutputs(node.runs[0])[node.matched],
                   watchedOutputs(node.runs[1])[node.matched], node.view))
      return report(node);
    ++node.matched;
    ++node.cost;
    if (isNew(node, Pulled::Output))
      push(std::move(node));
  }

  void report(const Node &node) {
    const uint64_t steps = node.runs[0].configuration.steps + node.runs[1].configuration.steps;
    // A fair run also spends steps on processes that the lazy one left alone.
    const uint64_t effort = std::max<uint64_t>(256 * steps, 1'000'000);
    std::optional<Witness> witness = confirm(
        code_,
        {node.observer, node.channel(), {node.runs[0].script.inputs, node.runs[1].script.inputs}},
        effort);
    if (witness) {
      result_.witness = std::move(witness);
    } else {
      result_.outOfSteps = true;
      puller_.spent += effort / 16;
    }
  }

  void branch(Node node, size_t side, const std::string &channel) {
    if (!isNew(node, Pulled::NeedsInput))
      return;
    const Run &run = node.runs[side];
    const PortId id = portNamed(run.configuration, channel);
    const Port &port = run.configuration.ports[id];
    const View view = viewOf(code_.lattice, port.label, node.observer);
    if (run.script.transcript(id).inputs.size() < options_.depth)
      answer(node, side, port, view);
    else
      result_.cutByDepth = true;
    node.silent[side] = true;
    if (view != View::Hidden)
      node.withheld = channel;
    push(std::move(node));
  }

  /// Each way to give one run an input, and the other run one that looks alike.
  void answer(const Node &node, size_t side, const Port &port, View view) {
    const std::vector<Message> allowed = allowedMessages(code_, port);
    const bool mayDiffer =
        view == View::Paced && code_.types.isUniform(port.type) && !node.silent[1 - side];
    for (const Message &message : allowed)
      for (const Message &other : mayDiffer ? std::span(allowed) : std::span(&message, 1)) {
        if (puller_.spent >= options_.maxSteps)
          return;
        Node child = node;
        child.cost += inputCost;
        child.runs[side].script.inputs[port.name].emplace_back(code_.spell(message));
        if (view != View::Hidden)
          child.runs[1 - side].script.inputs[port.name].emplace_back(code_.spell(other));
        push(std::move(child));
      }
  }

  const Executable &code_;
  const LeakSearch &options_;
  Puller puller_;
  const Run start_;
  std::multimap<uint64_t, Node> queue_;
  std::set<std::pair<LevelId, std::string>> watched_;
  std::unordered_map<size_t, std::vector<Usage>> seen_;
  LeakResult result_;
};

} // namespace

std::string_view LeakResult::name() const { return witness ? witness->name() : "none-found"; }

LeakResult searchForLeaks(const Executable &code, const LeakSearch &search) {
  return Searcher(code, search).search();
}

} // namespace sintegrity
