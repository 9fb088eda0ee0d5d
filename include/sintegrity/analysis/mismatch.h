// Where two branches are out of step, and which of their actions is to blame.
#pragma once

#include "sintegrity/ir/program.h"
#include "sintegrity/kernel/failures.h"

#include <array>

namespace sintegrity {

using ActionPath = std::vector<ActionId>;

/// The first actions from `start` on, along the branches that `sync` follows.
ActionPath pathFrom(const Program &program, ActionId start);
/// The path from the start of one side's branch to `end`, which may lie past a Merge.
ActionPath pathWithin(const Program &program, const Mismatch &mismatch, size_t side, ActionId end);

/// Whether two actions are of one kind, and on channels of one name.
bool areAlike(const Program &program, ActionId a, ActionId b);
size_t countAlike(const Program &program, const ActionPath &path, ActionId model);

/// The send or receive at a mismatch that the other branch does less often. None if there is none.
ActionId surplusAt(const Program &program, const Mismatch &mismatch);
/// Another call in the same definition that passes this one's arguments in another order, or none.
ast::StepId swappedTwinOf(const Program &program, ProcId proc, ActionId call);

} // namespace sintegrity
