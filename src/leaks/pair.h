#pragma once

#include "lazy_run.h"

namespace sintegrity {

/// Two runs whose inputs look alike to an observer, and that watch one channel.
struct Pair {
  LevelId observer;
  /// How the observer sees the watched channel.
  View view;
  std::array<Run, 2> runs;
  /// Inputs that the other run has had, and that this one gets when it needs them.
  std::array<std::map<std::string, std::vector<Said>>, 2> owed{};
  /// The run is sure never to send the next output.
  std::array<bool, 2> silent{};
  /// The channels on which the environment answers no more, once it has paid what it owes.
  std::array<Withheld, 2> withheld{};
  /// An end whose queue keeps growing, in each run that has one.
  std::array<EndId, 2> flooded{};
  /// The watched channel has joined the interface, in one run at least.
  bool joined = false;
  /// The outputs so far, which all look alike.
  size_t matched = 0;
  uint64_t cost = 0;
  /// How long the search for the next output may take.
  uint64_t effort = 0;

  const std::string &channel() const { return runs[0].script.watched; }
  /// Roughly what it costs to copy, in steps.
  uint64_t weight() const;
};

/// What decides how a pair behaves from here on. Channels that have travelled into the interface
/// are named relative to one another, so that each round of a protocol is the same state.
struct PairKey {
  std::array<std::u32string, 2> runs;
  /// The ports on which each run may depend, and how many inputs each has had.
  std::vector<const Port *> ports;
  std::vector<size_t> inputs;
};

PairKey keyOf(Pair &pair, LazyRunner &runner);

} // namespace sintegrity
