// Where to search inside a rejected program.
#pragma once

#include "searcher.h"

namespace sintegrity {

/// A process as an interface, with the observers that see it in a way not yet tried.
struct Suspect {
  /// As `--exec` takes it.
  std::string entry;
  std::vector<LevelId> observers;
  /// The rejected process that this is, or that it calls.
  ProcId rejected;
};

struct Suspects {
  /// The rejected processes, then their callers, nearest first. For each, the levels that the
  /// program gives it come before the others that satisfy its theory.
  std::vector<Suspect> list;
  /// No way to run a rejected process, or a caller of one, is left out.
  bool complete = true;
};

/// `errors` are the places at which the security rules reject the program.
Suspects findSuspects(const Executable &code, const std::vector<Span> &errors, LevelId observer);

} // namespace sintegrity
