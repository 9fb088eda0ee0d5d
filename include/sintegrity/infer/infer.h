#pragma once

#include "sintegrity/analysis/facts.h"
#include "sintegrity/infer/conflict.h"

namespace sintegrity::infer {

/// Inference gave up, and so does not know whether labels fit.
struct PastLimit {
  std::string limit;
  ProcId root;
};

struct Failures {
  std::vector<Conflict> conflicts;
  std::vector<PastLimit> limits;
  /// The work that it all took.
  uint64_t steps = 0;
};

/// Finds the lowest labels that fit, and writes them into the program: a copy of a generic process
/// for each use, and calls that name those copies. It needs the facts of `lattice` and `session`.
/// What depends on a failure is left as it was. Nothing that it writes is to be trusted.
/// For a `sketch`, it writes labels despite a conflict, with the premises of that set aside.
Failures inferLabels(Program &program, Facts &facts, bool regrading, bool sketch);

} // namespace sintegrity::infer
