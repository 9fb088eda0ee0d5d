#pragma once

#include "sintegrity/passes/unit.h"

namespace sintegrity {

/// Gives each body in the short form its meaning in the full form: copies of shared steps and
/// branches, and a generic process for each `regrade`. Copies keep the spans of their text. Gives
/// the processes for which that failed, with an error.
std::set<ProcId> expandBodies(Unit &unit);

} // namespace sintegrity
