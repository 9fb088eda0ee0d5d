// The words for the failures of `lattice`, `signature` and `ifc`.
#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

void reportFailure(Unit &unit, const LatticeFailure &failure);
/// Of the header or the body of one process. Each action that it names is then `blamed`.
void reportFailures(Unit &unit, ProcId proc, const std::vector<SecurityFailure> &failures);
void reportExecFailure(Unit &unit, const SecurityFailure &failure);

} // namespace sintegrity
