#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

void reportParting(Unit &unit, ProcId proc, const Parting &parting);
/// For branches that no labels bring into step. `secret` is the level that they depend on, and
/// `cause` why no integrity may be that high, if those are known.
Diagnostic &reportParting(Unit &unit, ProcId proc, const Parting &parting,
                          const std::string &secret, const std::string &cause);

} // namespace sintegrity
