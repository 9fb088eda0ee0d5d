#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

void reportMismatch(Unit &unit, ProcId proc, const Mismatch &mismatch);
/// For branches that no labels bring into step. `secret` is the level that they depend on, and
/// `cause` why the action `dropped` can have no integrity that high, if those are known.
Diagnostic &reportMismatch(Unit &unit, ProcId proc, const Mismatch &mismatch,
                           const std::string &secret, ActionId dropped, const std::string &cause);

} // namespace sintegrity
