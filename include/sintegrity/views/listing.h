#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// The core as it is judged and run, with blocks, registers and levels. `session` must have run. A
/// generic process is listed only if it has no copy.
std::string listCore(const Unit &unit);

} // namespace sintegrity
