#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// Gives each security error its proposals. None touches a label, and the gate confirms each.
void proposeRepairs(Unit &unit);

} // namespace sintegrity
