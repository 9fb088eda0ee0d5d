#include "lazy_run.h"

#include "snapshot.h"

#include <algorithm>
#include <set>

namespace sintegrity {
namespace {

/// The watched channel's port or, while that has not joined, its nearest ancestor's. Ports only
/// ever join, so it looks at each once.
class Target {
public:
  PortId find(const Run &run) {
    const std::string &name = run.script.watched;
    for (; scanned_ < run.configuration.ports.size(); ++scanned_) {
      const std::string &other = run.configuration.ports[PortId(scanned_)].name;
      if (name.starts_with(other) && (name.size() == other.size() || name[other.size()] == '.'))
        port_ = PortId(scanned_);
    }
    return port_;
  }

private:
  uint32_t scanned_ = 0;
  PortId port_;
};

/// Brent's cycle detection. The lazy schedule is a function of the state, so a state that comes
/// back, with no input read meanwhile, comes back for ever.
class LoopDetector {
public:
  /// True at ever wider intervals.
  bool atCheckpoint() const { return steps_ == checkpoint_; }

  bool loops(const Configuration &state, ActionId at, PortId port, uint64_t &spent) {
    const Sketch sketch{at.index, state.ends.live(), state.messages.live(), port.index,
                        state.ports[port].children};
    const bool saves = steps_++ == checkpoint_;
    if (!saves && sketch != sketch_)
      return false;
    std::u32string current = snapshot(state);
    spent += current.size() / 16;
    if (sketch == sketch_ && current == saved_)
      return true;
    if (saves) {
      checkpoint_ *= 2;
      sketch_ = sketch;
      saved_ = std::move(current);
    }
    return false;
  }

private:
  /// Cheap to compare, and equal whenever the states are.
  using Sketch = std::array<size_t, 5>;
  uint64_t steps_ = 0;
  uint64_t checkpoint_ = 16;
  Sketch sketch_{};
  std::u32string saved_;
};

} // namespace

const std::vector<Said> &watchedOutputs(const Run &run) {
  return run.transcript(run.script.watched).outputs;
}

Pulled Puller::pull(Run &run, size_t index, uint64_t effort) {
  Configuration &state = run.configuration;
  Machine machine(code_, state, run.script);
  Target target;
  LoopDetector detector;
  for (const uint64_t limit = spent + effort;; ++spent) {
    const PortId port = target.find(run);
    if (run.script.transcript(port).outputs.size() > index)
      return {Pulled::Output};
    if (!state.ports[port].end)
      return {Pulled::Never, {Silence::Closed, {}}};
    if (spent >= limit || run.portsTooDeep())
      return {Pulled::Paused};
    const std::optional<Task> task = neededTask(state, port, detector.atCheckpoint());
    if (!task ||
        (task->process && detector.loops(state, state.processes[task->process].at, port, spent)))
      return {Pulled::Never, {Silence::Loops, {}}};
    const PortId input = machine.portNeededBy(*task);
    if (!machine.attempt(*task))
      return {run.script.error.empty() ? Pulled::NeedsInput : Pulled::BadInput,
              {Silence::Withheld, state.ports[input].name}};
    state.nextRound.clear();
    if (input)
      detector = {};
  }
}

/// Follows who waits for whom, from the port to a task that waits for no process. None if some
/// process on the way can be shown never to send what it is waited for.
std::optional<Task> Puller::neededTask(const Configuration &state, PortId port, bool proveSilence) {
  EndId source = state.ends[state.ports[port].end].peer;
  if (state.ends[source].port)
    return Task{{}, port};
  for (;; ++spent) {
    const bool inTransit = !state.ends[source].process;
    while (!state.ends[source].process)
      source = carrierOf(state, source);
    const ProcessId id = state.ends[source].process;
    const Process &process = state.processes[id];
    if (proveSilence && !inTransit &&
        !mayEverUse(process.at, std::find(process.slots.begin(), process.slots.end(), source) -
                                    process.slots.begin()))
      return std::nullopt;
    const End *awaited = awaitedEnd(code_, state, id);
    if (!awaited || awaited->inbox.first || state.ends[awaited->peer].port)
      return Task{id, {}};
    source = awaited->peer;
  }
}

/// The end in whose inbox a carried end lies.
EndId Puller::carrierOf(const Configuration &state, EndId carried) {
  spent += (state.ends.live() + state.messages.live()) / 16;
  for (const EndId end : state.ends.ids())
    for (MessageId id = state.ends[end].inbox.first; id; id = state.messages[id].next)
      if (state.messages[id].carried == carried)
        return end;
  return {};
}

/// Whether any path of the code, from `start` and through calls, does more with the channel in
/// `slot` than read its labels. This proves silence for loops whose state grows.
bool Puller::mayEverUse(ActionId start, uint32_t slot) {
  const auto [answer, fresh] = mayUse_.try_emplace({start, slot}, true);
  if (!fresh)
    return answer->second;
  const Program &program = code_.program;
  std::set<std::pair<ActionId, uint32_t>> seen;
  for (std::vector pending{answer->first}; !pending.empty(); ++spent) {
    const auto [id, held] = pending.back();
    pending.pop_back();
    if (!seen.emplace(id, held).second)
      continue;
    const Action &action = program.actions[id];
    const auto is = [&, held = held](const Ref<ChannelId> &channel) {
      return channel.id && code_.slot(channel.id) == held;
    };
    if (action.kind == Action::Spawn) {
      const auto &arguments = program.calls[action.call].arguments;
      const auto passed = std::find_if(arguments.begin(), arguments.end(), is);
      const ActionId entry = program.callee(action).actions[0];
      if (passed != arguments.end())
        pending.emplace_back(entry, passed - arguments.begin() + 1);
      else
        pending.emplace_back(code_.isTailCall(id) ? entry : id.next(), held);
    } else if (action.kind == Action::Case) {
      for (const BranchId branch : action.branches)
        pending.emplace_back(program.branches[branch].actions[0], held);
    } else if (is(action.channel) || is(action.other) || !action.continues()) {
      return true;
    } else {
      pending.emplace_back(id.next(), held);
    }
  }
  return answer->second = false;
}

} // namespace sintegrity
