#pragma once

#include "all_runs.h"

namespace sintegrity::verify {

/// Has the interpreter run a pair. None unless it finds that the inputs look alike to the observer,
/// that they agree on what it is granted, and that its views differ.
std::optional<Refutation> replay(AllRuns &all, const PolicyText &policy, const Grants &grants,
                                 const Observer &observer, const symbolic::Path &path, Pair pair);

} // namespace sintegrity::verify
