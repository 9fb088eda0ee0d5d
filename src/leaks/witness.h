#pragma once

#include "lazy_run.h"
#include "sintegrity/leaks/shrink.h"

namespace sintegrity {

/// A claim that two sets of inputs, which look alike, give outputs on `channel` that do not.
struct Suspicion {
  LevelId observer;
  std::string channel;
  InputPair inputs;
};

/// Whether the outputs provably differ within about `effort` steps, which are added to `spent`. If
/// so, it drops the inputs that have no bearing on the first difference.
bool trimToDifference(const Executable &code, Suspicion &suspicion, uint64_t effort,
                      uint64_t &spent);

/// The lowest level that sees a channel as `observer` does. It sees no more of any input.
LevelId lowestObserver(const Run &run, std::string_view channel, LevelId observer);

/// Shrinks the inputs, then replays them through the interpreter. None if the claim does not hold
/// there, or takes more than about `effort` steps to show.
std::optional<Witness> confirm(const Executable &code, Suspicion suspicion, uint64_t effort);

/// How the observer sees a channel, which may not have joined the interface yet.
View viewOf(const Run &run, std::string_view channel, LevelId observer);

} // namespace sintegrity
