#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// A `loop` or `while` may go round any number of times, which no protocol of fixed length allows.
/// This says so at the error of the round too many, and takes back the errors of too few.
void blameUncountedLoops(Unit &unit, const std::map<ActionId, Diagnostic *> &errors);

} // namespace sintegrity
