// From the AST to the IR. It gives the short form its meaning, and the kernel judges what it makes.
#pragma once

#include "sintegrity/analysis/solution.h"
#include "sintegrity/analysis/unit.h"

namespace sintegrity::expand {

/// Adds a process for each definition without parameters, with its labels, and `exec`.
void declare(Unit &unit);

/// Adds the types of the definitions without parameters, with the instances that they use.
void types(Unit &unit);

/// Adds each body in the full form, with the instances, parts and boxes that it calls. Gives the
/// definitions for which that failed, with an error.
std::set<ast::ProcId> bodies(Unit &unit);

/// The first process for which a solution changes what was written, or breaks the theory or
/// `--no-regrading`. None if it only fills in what was left out.
ProcId findUnfitting(const Program &program, Logic &logic, const Solution &solution);

/// Adds a copy of a generic process for each of its labellings, and fills in the calls.
void applySolution(Program &program, Facts &facts, const Solution &solution);

} // namespace sintegrity::expand
