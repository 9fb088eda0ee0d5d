#pragma once

#include "sintegrity/analysis/unit.h"
#include "sintegrity/infer/conflict.h"

namespace sintegrity {

/// Reports a conflict at the premise that is blamed, with the way of the secret in its notes.
void reportConflict(Unit &unit, const infer::Conflict &conflict);

} // namespace sintegrity
