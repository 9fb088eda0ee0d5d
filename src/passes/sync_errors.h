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

} // namespace sintegrity
