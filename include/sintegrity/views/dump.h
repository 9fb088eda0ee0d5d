#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// The IR of a lowered unit, with what its passes so far have learnt in comments. A short program
/// is printed as it is written until its labels are inferred. It may throw `PastLimit`.
std::string dumpIr(const Unit &unit);

} // namespace sintegrity
