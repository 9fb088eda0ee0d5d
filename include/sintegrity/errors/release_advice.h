#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// The help for secret data that is sent in public. `from` and `to` are the two levels.
std::string adviseOnRelease(const Unit &unit, ProcId proc, ActionId send, const std::string &from,
                            const std::string &to);

} // namespace sintegrity
