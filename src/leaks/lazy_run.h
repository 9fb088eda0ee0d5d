#pragma once

#include "sintegrity/leaks/leaks.h"
#include "sintegrity/runtime/snapshot.h"

namespace sintegrity {

/// How an attempt to get one more output ended.
struct NextOutput {
  enum Kind : uint8_t { Output, Never, NeedsInput, Paused, BadInput };
  Kind kind;
  /// For Never, why the output never comes. For NeedsInput, the channel whose input is needed.
  Silence silence{};
};

/// Runs only the processes that one output depends on. The messages on a channel are the same under
/// every fair schedule, so this finds that output if any schedule does; and it asks for no input,
/// and follows no loop, that has no bearing on it.
class LazyRunner {
public:
  explicit LazyRunner(const Executable &code) : code_(code), usage_(code, spent) {}
  LazyRunner(const LazyRunner &) = delete;
  LazyRunner &operator=(const LazyRunner &) = delete;

  /// Runs until the watched channel has joined the interface and has had `outputs` outputs, for at
  /// most about `effort` steps.
  NextOutput nextOutput(Run &run, size_t outputs, uint64_t effort);
  /// Whether the code shows that the next output never comes, whatever the inputs.
  bool staysSilent(const Run &run);
  /// The state, as far as it bears on the watched channel. Processes that have fallen behind first
  /// read what waits for them, or their queues would tell states apart that are alike.
  Snapshot settle(Run &run, size_t outputs, const Withheld &withheld);
  Snapshot take(const Configuration &state, PortId port, const Withheld &withheld);

  /// Takes one step towards reading what waits at an end. False if that lacks an input.
  bool relieve(Run &run, EndId congested);
  /// The port whose input that step needs, if any.
  PortId blockerOf(Run &run, EndId congested);

  /// The steps taken so far, and other work counted in steps.
  uint64_t spent = 0;

private:
  std::optional<Task> neededTask(const Configuration &state, PortId port, bool proveSilence);
  std::optional<Task> neededTask(const Configuration &state, EndId source, bool proveSilence);

  const Executable &code_;
  ChannelUsage usage_;
  /// Whether the last task that was sought turned out to be a process at a `stop`.
  bool metStop_ = false;
};

/// The port of that name or, while that has not joined the interface, its nearest ancestor's.
PortId nearestPort(const Configuration &state, std::string_view name);
/// The outputs on the channel that the run watches.
const std::vector<Said> &watchedOutputs(const Run &run);

} // namespace sintegrity
