#pragma once

#include "sintegrity/passes/unit.h"

namespace sintegrity {

/// The point at which no rule of `~` relates two branches of a case.
struct Parting {
  ActionId caseAction;
  ActionId left;
  ActionId right;
};

void reportParting(Unit &unit, const Proc &proc, const Parting &parting);
/// For branches that no labels bring into step. `secret` is the level that they depend on, and
/// `cause` why no integrity may be that high, if those are known.
Diagnostic &reportParting(Unit &unit, const Parting &parting, const std::string &secret,
                          const std::string &cause);

} // namespace sintegrity
