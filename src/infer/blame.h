#pragma once

#include "problem.h"

namespace sintegrity::infer {

/// The independent conflicts of a root for which no labels fit. It sets each aside in `rules`, so
/// that no later root reports it again.
std::vector<Conflict> conflictsOf(World &world, Rules &rules, const Root &root);

} // namespace sintegrity::infer
