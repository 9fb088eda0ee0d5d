#pragma once

#include "problem.h"

namespace sintegrity::verify {

/// Terms that decide a view: its variables, with each set of secrets that it cannot tell apart in
/// sorted order. Empty if it has no such set.
TermList upToOrder(Terms &terms, const TermList &view, const std::set<Term> &secrets);

} // namespace sintegrity::verify
