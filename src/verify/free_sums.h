#pragma once

#include "problem.h"

namespace sintegrity::verify {

/// A view with the same set of values, and fewer variables. A sum over the rows of a table, whose
/// variables occur nowhere else, becomes one variable if its values lie evenly.
TermList withoutFreeSums(Terms &terms, const TermList &view);

} // namespace sintegrity::verify
