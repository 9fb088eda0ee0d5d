#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// A step after a case is copied into each branch. For each error at an action whose step holds in
/// another copy, this adds a note on the branch that leads to it.
void noteFailingBranches(const Unit &unit, const std::map<ActionId, Diagnostic *> &errors);

/// Adds steps at the end of a block that goes on.
Edit appendedTo(const Source &source, Span branch, const std::string &steps);

} // namespace sintegrity
