// What inference proposes: labels, and nothing else. None of it is trusted.
#pragma once

#include "sintegrity/kernel/security.h"

namespace sintegrity {

using LabellingId = Id<struct Labelling>;

/// What fills in one call.
struct Target {
  /// For a generic callee, which of its copies is called.
  LabellingId copy;
  /// For any other, the terms for its variables.
  std::vector<Security> terms;
};

/// A copy of a generic process, or just the calls of one that has a full header.
struct Labelling {
  ProcId proc;
  TheoryId theory;
  /// For a copy: the terms for the variables of `proc`, and each label of its header.
  std::vector<Security> terms;
  std::vector<Grade> labels;
  std::map<ActionId, Target> calls;
};

struct Solution {
  Table<LabellingId, Labelling> labellings;
  /// The copy that `exec` starts, if its process is generic.
  LabellingId main;
};

} // namespace sintegrity
