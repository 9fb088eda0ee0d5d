#pragma once

#include "graph.h"

namespace sintegrity::expand {

/// Writes a graph out as the body of `proc`, and as a generic process for each `regrade` in it.
/// `slots` are those of the parameters, and `allowance` is for `BranchChoice`. Gives whether it
/// merged any branch.
bool emit(Program &program, const Graph &graph, ProcId proc, const std::vector<SlotId> &slots,
          size_t allowance);

} // namespace sintegrity::expand
