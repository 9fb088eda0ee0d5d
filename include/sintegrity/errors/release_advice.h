#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// The help for secret data that is sent in public. `from` is its level, and `to` the channel's.
std::string adviseOnRelease(const Unit &unit, ProcId proc, ActionId send, Security from,
                            Security to);

} // namespace sintegrity
