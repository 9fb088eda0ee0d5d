#pragma once

#include "sintegrity/passes/unit.h"

namespace sintegrity {

/// The IR of a lowered unit, with what its passes so far have learnt in comments.
std::string dumpIr(const Unit &unit);

} // namespace sintegrity
