// Proposals for security errors. None touches a label, and the gate confirms each.
#pragma once

#include "sync_errors.h"

namespace sintegrity {

/// `regrade;` at each of a few places between a receive and `action`.
void proposeRegrade(Diagnostic &error, const Unit &unit, ActionId action);
/// Gives the branches that lack them the messages that one side of a parting exchanges.
void proposeSteps(Diagnostic &error, const Unit &unit, const Parting &parting);

} // namespace sintegrity
