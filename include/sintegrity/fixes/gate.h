// The one way from a proposal to a fix: the edited text is checked.
#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// Enough for all the proposals of a small file, and for a few of any.
size_t effortForFixes(const Unit &unit);

/// For each diagnostic that starts `within`, in order, makes a fix of the first proposal after
/// which the diagnostic is gone, and that causes no error. Stops before the checks take more than
/// `effort`, and marks each diagnostic that this leaves with untried repairs.
void confirmFixes(Unit &unit, size_t effort, Span within = {0, UINT32_MAX});
inline void confirmFixes(Unit &unit) { confirmFixes(unit, effortForFixes(unit)); }

/// The same, up to the first diagnostic that gets a fix. Null if none does.
const Diagnostic *confirmFirstFix(Unit &unit, bool mayChangeBehaviour);

} // namespace sintegrity
