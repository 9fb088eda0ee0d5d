// The `unfold` pass: each type definition must be contractive (Σ₂). Then equal types get one class.
#include "passes.h"
#include "sintegrity/expand/expand.h"

namespace sintegrity {

void passes::unfold(Unit &unit) { expand::types(unit); }

} // namespace sintegrity
