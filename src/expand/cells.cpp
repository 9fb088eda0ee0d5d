#include "cells.h"

#include "costs.h"

namespace sintegrity::expand {

bool Cells::handsOn(const Step &step, ast::LocalId cell) {
  const Slot &slot = state_[body_.slotOf(cell)];
  if (!step.isTailCall || slot.kind != Slot::Boxed)
    return false;
  size_t uses = 0;
  ast_.forEachUse(step, [&](const Local &use) { uses += use.id == cell ? 1 : 0; });
  const Signature *callee =
      uses == 1 ? instances_.calleeOf(step.call, signature_, body_.indicesOf(state_, step.call))
                : nullptr;
  if (!callee)
    return false;
  const auto &enums = program_.enums;
  const std::span<const ast::Expr> arguments =
      ast_.arguments.slice(ast_.calls[step.call].arguments);
  for (size_t i = 0; i < arguments.size(); ++i)
    if (const Local *name = ast_.bareName(arguments[i]); name && name->id == cell) {
      const Formal &formal = callee->formals[i + 1];
      return formal.kind == Formal::Cell && formal.members &&
             enums[formal.members].canonical == enums[slot.members].canonical;
    }
  return false;
}

bool Cells::unboxesNamed(StepId id) {
  unit_.budget.spend(body_.cells.size());
  const auto cell = std::ranges::find_if(body_.cells, [&](ast::LocalId each) {
    return state_[body_.slotOf(each)].kind == Slot::Boxed && names(id, each);
  });
  if (cell != body_.cells.end())
    unbox(id, body_.slotOf(*cell));
  return cell != body_.cells.end();
}

bool Cells::unboxesRest(StepId id) {
  const auto cell = std::ranges::find_if(body_.cells, [&](ast::LocalId each) {
    return state_[body_.slotOf(each)].kind == Slot::Boxed && !handsOn(ast_.steps[id], each);
  });
  if (cell != body_.cells.end())
    unbox(id, body_.slotOf(*cell));
  return cell != body_.cells.end();
}

TypeId Cells::box(StepId id, SlotId slot, Word name, EnumId members, Value value) {
  Node spawn{.kind = Action::Spawn, .role = ActionOrigin::Box, .step = id, .span = name.span};
  const SortId sort = state_[slot].sort;
  assert(sort || program_.enums[members].contains(value));
  Node fill = spawn;
  spawn.other = slot;
  spawn.label = name.name;
  spawn.callee = instances_.box(members, name.span);
  fill.kind = Action::Select;
  fill.channel = slot;
  fill.channelType = program_.procs[spawn.callee].provided().type;
  fill.label = variables_.labelOf(sort ? program_.enums[members][0] : value);
  if (sort)
    fill.data = graph_.data.add({{variables_.computation.describe(slot, sort, name.span)}});
  search_.append(spawn);
  search_.append(fill);
  return unit_.facts.types->after(unit_.facts.types->shape(fill.channelType), fill.label);
}

/// Whether a step reads or binds a cell, apart from its blocks.
bool Cells::namesItself(const Step &step, ast::LocalId cell) {
  bool named = step.binds() && step.bound.id == cell;
  size_t uses = 0;
  ast_.forEachUse(step, [&](const Local &use) {
    ++uses;
    named |= use.id == cell;
  });
  unit_.budget.spend(cost::operation * (1 + uses));
  return named && !handsOn(step, cell);
}

/// Whether some path through an `if` names a cell before it comes to a `regrade`.
bool Cells::namesBeforeRegrade(StepId conditional, ast::LocalId cell) {
  const IdRange<StepId> inside = ast_.stepsWithin(conditional);
  std::vector<bool> seen(inside.size());
  for (std::vector pending{conditional}; !pending.empty();) {
    const StepId id = pending.back();
    pending.pop_back();
    if (!inside.contains(id) || seen[inside.position(id)] || ast_.steps[id].kind == Step::Regrade)
      continue;
    if (namesItself(ast_.steps[id], cell))
      return true;
    seen[inside.position(id)] = true;
    for (const ast::ControlFlow::Edge &edge : ast_.flow.successors(id))
      pending.push_back(edge.to);
  }
  return false;
}

bool Cells::namesBoxed(IdRange<StepId> steps) {
  return std::ranges::any_of(body_.cells, [&](ast::LocalId cell) {
    return state_[body_.slotOf(cell)].kind == Slot::Boxed &&
           std::ranges::any_of(ast_.steps.slice(steps),
                               [&](const Step &step) { return namesItself(step, cell); });
  });
}

bool Cells::names(StepId id, ast::LocalId cell) {
  const Step &step = ast_.steps[id];
  if (step.kind != Step::If)
    return namesItself(step, cell);
  const auto [entry, fresh] =
      namedByIf_.try_emplace({id, cell, state_[body_.slotOf(cell)].members});
  if (fresh)
    entry->second = namesBeforeRegrade(id, cell);
  return entry->second;
}

void Cells::unbox(StepId id, SlotId cell) {
  if (search_.joinsEarlierCopy(id, true))
    return;
  assert(state_[cell].kind == Slot::Boxed);
  Node node = nodeFor(ast_, Action::Case, id);
  node.role = ActionOrigin::Unbox;
  node.channel = cell;
  node.channelType = state_[cell].type;
  search_.fork(node, channels_.armsOver(node.channelType, node.span));
}

} // namespace sintegrity::expand
