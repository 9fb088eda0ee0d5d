// Runs a program on all its inputs at once.
#pragma once

#include "sintegrity/symbolic/input_model.h"
#include "sintegrity/symbolic/pure_run.h"

namespace sintegrity::symbolic {

using InterfaceId = Id<struct InterfaceChannel>;

/// A message that the program sends out in the runs where `guard` holds.
struct Output {
  InterfaceId channel;
  Term guard;
  /// How many it has sent on that channel before.
  Term position;
  Message::Kind kind;
  /// Data, or the code of a tag.
  Content content;
  /// Its own, if it has one.
  LevelId level;
  /// For a release.
  ast::StepId step;
};

/// The runs in which some tags of the environment have certain values.
struct Path {
  /// The variable of each such tag, and its value.
  std::vector<std::pair<Term, int64_t>> assumed;
  /// Those of any one run are in order.
  std::vector<Output> outputs;
  /// Under each guard, the last outputs on the channel repeat for ever.
  std::vector<std::pair<InterfaceId, Term>> cycles;
  /// The guards of the runs that could go on with more input.
  TermList unfinished;
  /// Why some runs were not followed to their end; empty if all were.
  std::string cut;
};

struct Exploration {
  /// As each joined the interface.
  Table<InterfaceId, Port> channels;
  std::vector<Path> paths;
};

struct ExploreOptions {
  /// Only releases are kept, and a process that no release waits for need not run.
  bool onlyReleases = false;
  /// The tags on which to part into paths. The runs that differ in any other are merged.
  std::function<bool(const Input &)> forks;
  size_t mostPaths = 1;
  PureRunner::MayHold mayHold;
};

struct TooManyPaths {};

/// Throws `TooManyPaths`, `BadScope`, and what the terms do.
Exploration explore(const Executable &code, Terms &terms, InputModel &inputs,
                    const ExploreOptions &options);

} // namespace sintegrity::symbolic
