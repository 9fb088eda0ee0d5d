#pragma once

#include "problem.h"

namespace sintegrity::verify {

/// Proves parts of the view equal to parts of the policy, in one run, from the leaves up, and
/// writes each such pair as one term. Samples say which pairs to try. Each gets `work`.
/// `refuted` keeps the conditions that cannot hold, for the next observer.
void sweep(Terms &terms, Meter &solving, std::set<Term> &refuted, Problem &problem, uint64_t work);

} // namespace sintegrity::verify
