#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

void reportParting(Unit &unit, ProcId proc, const Parting &parting);
/// For branches that no labels bring into step. `secret` is the level that they depend on, and
/// `cause` why the action `dropped` can have no integrity that high, if those are known.
Diagnostic &reportParting(Unit &unit, ProcId proc, const Parting &parting,
                          const std::string &secret, ActionId dropped, const std::string &cause);

} // namespace sintegrity
