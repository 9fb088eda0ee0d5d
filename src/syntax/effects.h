// Finds the operands of an expression that are steps.
#pragma once

#include "tokens.h"

#include <vector>

namespace sintegrity {

/// Each `receive` and `declassify`, and each `[e for ...]` whose element has one, in the order in
/// which they happen. It leaves out those that are inside one of these, or that might be skipped.
std::vector<const Grammar::OperandContext *> effectsIn(const Grammar::ExprContext *tree);

/// The `receive` or `declassify` that is all of an expression, or null.
const Grammar::OperandContext *soleEffect(const Grammar::ExprContext &tree);

} // namespace sintegrity
