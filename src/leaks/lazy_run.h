#pragma once

#include "sintegrity/leaks/leaks.h"

namespace sintegrity {

/// How an attempt to get one more output ended.
struct Pulled {
  enum Kind : uint8_t { Output, Never, NeedsInput, Paused, BadInput };
  Kind kind;
  /// For Never, why. For NeedsInput, what would keep it so.
  Silence silence{};
};

/// Runs only the processes that one output depends on. The messages on a channel are the same
/// under every fair schedule, so this finds that output if any schedule does; and it asks for no
/// input, and follows no loop, that has no bearing on it.
class Puller {
public:
  explicit Puller(const Executable &code) : code_(code) {}

  /// Runs until the watched channel has output number `index`, for at most about `effort` steps.
  Pulled pull(Run &run, size_t index, uint64_t effort);
  /// The steps taken so far, and other work counted in steps.
  uint64_t spent = 0;

private:
  std::optional<Task> neededTask(const Configuration &state, PortId port, bool proveSilence);
  EndId carrierOf(const Configuration &state, EndId carried);
  bool mayEverUse(ActionId start, uint32_t slot);

  const Executable &code_;
  std::map<std::pair<ActionId, uint32_t>, bool> mayUse_;
};

/// The outputs on the channel that the run watches.
const std::vector<Said> &watchedOutputs(const Run &run);

} // namespace sintegrity
