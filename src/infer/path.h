#pragma once

#include "search.h"

namespace sintegrity::infer {

/// Shrinks the failure of a root to a minimal set of premises, across calls, in the order in which
/// a secret meets them.
std::vector<Link> pathOf(World &world, const Search &search, UseId failed);

} // namespace sintegrity::infer
