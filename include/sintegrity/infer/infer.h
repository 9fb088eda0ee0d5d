#pragma once

#include "sintegrity/analysis/facts.h"
#include "sintegrity/analysis/solution.h"
#include "sintegrity/infer/conflict.h"
#include "sintegrity/support/budget.h"

namespace sintegrity::infer {

/// Inference gave up, and so does not know whether labels fit.
struct GaveUp {
  std::string limit;
  ProcId root;
};

struct Result {
  /// For each root that labels fit.
  Solution solution;
  std::vector<Conflict> conflicts;
  std::vector<GaveUp> limits;
  /// The search for more conflicts was stopped.
  bool conflictsCut = false;
};

struct Options {
  /// Also label what does not fit, with the premises of each conflict set aside.
  bool bestEffort = false;
  size_t mostConflicts = limits::errors;
  /// Without it, a failure is one conflict with no path.
  bool explains = true;
};

/// Finds the lowest labels that fit. It needs the facts of `lattice` and `session`, and changes
/// nothing but the table of terms' values.
Result inferLabels(const Program &program, const Facts &facts, Budget &budget, Options options);

} // namespace sintegrity::infer
