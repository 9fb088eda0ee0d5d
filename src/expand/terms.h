// Terms that name members of families of levels, by an index that differs from copy to copy.
#pragma once

#include "sintegrity/analysis/unit.h"

#include <functional>

namespace sintegrity::expand {

/// None after an error, which it has reported.
using IndexOf = std::function<std::optional<Value>(ast::Expr)>;

bool hasIndex(const ast::Program &ast, TermId term);
/// The term itself, if it has no such index, or if one has an error.
TermId termWith(Unit &unit, TermId term, const IndexOf &indexOf);
Label labelWith(Unit &unit, Label label, const Indices &indices);
/// The value of a term that has only levels. None if it, or the lattice, has an error.
LevelId levelWith(Unit &unit, TermId term, const Indices &indices);

} // namespace sintegrity::expand
