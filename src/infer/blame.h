#pragma once

#include "problem.h"

namespace sintegrity::infer {

/// A conflict of a root, if `rules` leave one. It sets that aside in `rules`, so that the next is
/// independent of it.
std::optional<Conflict> nextConflict(World &world, Rules &rules, const Root &root);

} // namespace sintegrity::infer
