// The words for secret data. They follow the variables by name.
#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// How a secret gets from one source into a datum, which `action` binds: a note for each assignment
/// and condition on the way.
std::vector<Note> notesOnSource(const Unit &unit, ProcId proc, ActionId action, DatumId datum,
                                const DataSource &source);

/// `'best' holds` or `'a + 1' holds`
std::string holderOf(const Unit &unit, const Ref<RegisterId> &operand);

/// The help for an `if` or a loop with actions whose condition is secret. `seen` is the action that
/// gives the secret away, if there is one.
std::string_view adviseOnCondition(const Program &program, ActionId fork, ActionId seen = {});

/// Where all levels are known: the way by which a datum came to be above `bound`. Gives the action
/// at which the running level made it so, if that is the cause.
ActionId noteSecretData(Diagnostic &error, const Unit &unit, ProcId id, DatumId datum,
                        Security bound);

} // namespace sintegrity
