#include "lazy_run.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// How far processes that have fallen behind may catch up at a time.
constexpr int mostCatchUpSteps = 64;

bool leadsTo(std::string_view ancestor, std::string_view name) {
  return name.starts_with(ancestor) &&
         (name.size() == ancestor.size() || name[ancestor.size()] == '.');
}

/// Follows `nearestPort` through a run. Ports only ever join, so it looks at each once.
class PortFinder {
public:
  PortId find(const Configuration &state, std::string_view name) {
    for (; scanned_ < state.ports.size(); ++scanned_)
      if (leadsTo(state.ports[PortId(scanned_)].name, name))
        port_ = PortId(scanned_);
    return port_;
  }

private:
  uint32_t scanned_ = 0;
  PortId port_;
};

/// Brent's cycle detection. The lazy schedule is a function of the snapshot, so one that comes
/// back, with no input read meanwhile, comes back for ever.
class LoopDetector {
public:
  /// True at ever wider intervals.
  bool atCheckpoint() const { return steps_ == checkpoint_; }

  /// Whether the state has come back. A snapshot is costly, so one is taken only where the cheap
  /// `place` in the code is the saved one. If the `size` of the state differs, as when a queue
  /// grows elsewhere, snapshots may take no more time than the steps did.
  template <class Take> bool loops(std::array<uint32_t, 3> place, size_t size, const Take &take) {
    const bool saves = steps_++ == checkpoint_;
    if (!saves && (place != place_ || (size != size_ && looked_ > steps_)))
      return false;
    std::u32string current = take();
    looked_ += size / 4;
    if (place == place_ && current == saved_)
      return true;
    if (saves) {
      checkpoint_ *= 2;
      place_ = place;
      size_ = size;
      saved_ = std::move(current);
    }
    return false;
  }

private:
  uint64_t steps_ = 0;
  uint64_t looked_ = 0;
  uint64_t checkpoint_ = 16;
  std::array<uint32_t, 3> place_{UINT32_MAX};
  size_t size_ = 0;
  std::u32string saved_;
};

size_t sizeOf(const Configuration &state) { return state.ends.live() + state.messages.live(); }

} // namespace

PortId nearestPort(const Configuration &state, std::string_view name) {
  return PortFinder().find(state, name);
}

const std::vector<Said> &watchedOutputs(const Run &run) {
  return run.transcript(run.script.watched).outputs;
}

NextOutput LazyRunner::nextOutput(Run &run, size_t outputs, uint64_t effort) {
  Configuration &state = run.configuration;
  const std::string &watched = run.script.watched;
  Machine machine(code_, state, run.script);
  PortFinder finder;
  LoopDetector detector;
  for (const uint64_t limit = spent + effort;; ++spent) {
    const PortId port = finder.find(state, watched);
    assert(port && "the watched channel descends from the header");
    const bool joined = state.ports[port].name.size() == watched.size();
    if (joined && run.script.transcript(port).outputs.size() >= outputs)
      return {NextOutput::Output};
    if (!state.ports[port].end)
      return {NextOutput::Never, {Silence::Closed, {}}};
    if (spent >= limit || run.portsTooDeep())
      return {NextOutput::Paused};
    const std::optional<Task> task = neededTask(state, port, detector.atCheckpoint());
    // Pure steps always end, so a loop shows at some other step too.
    if (!task || (task->process && state.processes[task->process].pc == 0 &&
                  detector.loops({state.processes[task->process].at.index, port.index,
                                  joined ? 0 : state.ports[port].children},
                                 sizeOf(state), [&] { return take(state, port, {}).text; })))
      return {NextOutput::Never, {!task && metStop_ ? Silence::Stops : Silence::Loops, {}}};
    const PortId input = machine.portNeededBy(*task);
    const uint64_t before = state.steps;
    if (!machine.attempt(*task))
      return {run.script.error.empty() ? NextOutput::NeedsInput : NextOutput::BadInput,
              {Silence::Withheld, state.ports[input].name}};
    spent += state.steps - before - 1;
    state.nextRound.clear();
    if (input && !state.ports[input].releases)
      detector = {};
  }
}

bool LazyRunner::staysSilent(const Run &run) {
  return !neededTask(run.configuration, nearestPort(run.configuration, run.script.watched), true);
}

Snapshot LazyRunner::take(const Configuration &state, PortId port, const Withheld &withheld) {
  Snapshot shot = snapshot(state, {port.index, port.index + 1}, usage_, withheld);
  spent += 1 + shot.text.size() / 8 + sizeOf(state) / 64;
  return shot;
}

bool LazyRunner::relieve(Run &run, EndId congested) {
  Machine machine(code_, run.configuration, run.script);
  const std::optional<Task> task = neededTask(run.configuration, congested, false);
  const bool stepped = task && machine.attempt(*task);
  run.configuration.nextRound.clear();
  return stepped;
}

PortId LazyRunner::blockerOf(Run &run, EndId congested) {
  const std::optional<Task> task = neededTask(run.configuration, congested, false);
  return task ? Machine(code_, run.configuration, run.script).portNeededBy(*task) : PortId();
}

Snapshot LazyRunner::settle(Run &run, size_t outputs, const Withheld &withheld) {
  const Configuration &state = run.configuration;
  for (int steps = 0;; ++steps) {
    Snapshot shot = take(state, nearestPort(state, run.script.watched), withheld);
    if (steps == mostCatchUpSteps || watchedOutputs(run).size() > outputs ||
        std::ranges::none_of(shot.congested, [&](EndId end) { return relieve(run, end); }))
      return shot;
  }
}

std::optional<Task> LazyRunner::neededTask(const Configuration &state, PortId port,
                                           bool proveSilence) {
  const EndId source = state.ends[state.ports[port].end].peer;
  return state.ends[source].port ? Task{{}, port} : neededTask(state, source, proveSilence);
}

/// Follows who waits for whom, from the holder of an end to a task that waits for no process. None
/// if some process on the way can be shown never to send what it is waited for.
std::optional<Task> LazyRunner::neededTask(const Configuration &state, EndId source,
                                           bool proveSilence) {
  for (;; ++spent) {
    const bool inTransit = !state.ends[source].process;
    if (inTransit) {
      spent += sizeOf(state) / 16;
      for (const auto lies = carriers(state); !state.ends[source].process;)
        source = lies[source];
    }
    const ProcessId id = state.ends[source].process;
    const Process &process = state.processes[id];
    metStop_ = hasStopped(code_, process);
    if (metStop_)
      return std::nullopt;
    if (proveSilence && !inTransit &&
        !usage_.maySend(code_.placeOf(process),
                        std::ranges::find(process.slots, source) - process.slots.begin()))
      return std::nullopt;
    const End *awaited = awaitedEnd(code_, state, id);
    if (!awaited || awaited->inbox.first || state.ends[awaited->peer].port)
      return Task{id, {}};
    source = awaited->peer;
  }
}

} // namespace sintegrity
