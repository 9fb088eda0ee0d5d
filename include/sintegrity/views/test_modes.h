#pragma once

#include "sintegrity/analysis/unit.h"

#include <functional>

namespace sintegrity {

/// Calls `visit` with each part between lines `(* ----- *)`, padded to keep its line numbers.
void forEachPart(const Decoded &file, const std::function<void(Decoded)> &visit);

/// Compares a unit's diagnostics with its `expected-...` comments, and gives a line for each
/// mismatch. A note need not be expected.
std::string verifyDiagnostics(const Unit &unit);

} // namespace sintegrity
