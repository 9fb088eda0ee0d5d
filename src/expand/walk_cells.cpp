// When a cell is boxed and unboxed, and the two steps that pass cells on: a call and a `regrade`.
// To unbox is a case, so the step that needs it is taken again in each arm.
#include "costs.h"
#include "sintegrity/ast/printer.h"
#include "walker.h"

namespace sintegrity::expand {

/// Whether a tail call passes a boxed cell on unread: as a whole argument, for a cell of an equal
/// enum, and in no other.
bool Walker::handsOn(const Step &step, ast::LocalId cell) {
  const Slot &slot = state[slotOf(cell)];
  if (!step.isTailCall || slot.kind != Slot::Boxed)
    return false;
  size_t uses = 0;
  ast.forEachUse(step, [&](const Local &use) { uses += use.id == cell ? 1 : 0; });
  const Signature *callee = uses == 1 ? instances.calleeOf(step.call, signature) : nullptr;
  if (!callee)
    return false;
  const auto &enums = program.enums;
  const std::span<const ast::Expr> arguments = ast.arguments.slice(ast.calls[step.call].arguments);
  for (size_t i = 0; i < arguments.size(); ++i)
    if (const Local *name = ast.bareName(arguments[i]); name && name->id == cell) {
      const Formal &formal = callee->formals[i + 1];
      return formal.kind == Formal::Cell && formal.members &&
             enums[formal.members].canonical == enums[slot.members].canonical;
    }
  return false;
}

/// Whether a step reads or binds a cell, apart from its blocks.
bool Walker::namesItself(const Step &step, ast::LocalId cell) {
  bool named = step.binds() && step.bound.id == cell;
  size_t uses = 0;
  ast.forEachUse(step, [&](const Local &use) {
    ++uses;
    named |= use.id == cell;
  });
  unit.budget.spend(cost::operation * (1 + uses));
  return named && !handsOn(step, cell);
}

/// Whether some path through an `if` names a cell before it comes to a `regrade`.
bool Walker::namesBeforeRegrade(StepId conditional, ast::LocalId cell) {
  const IdRange<StepId> inside = ast.stepsWithin(conditional);
  std::vector<bool> seen(inside.size());
  for (std::vector pending{conditional}; !pending.empty();) {
    const StepId id = pending.back();
    pending.pop_back();
    if (!inside.contains(id) || seen[inside.position(id)] || ast.steps[id].kind == Step::Regrade)
      continue;
    if (namesItself(ast.steps[id], cell))
      return true;
    seen[inside.position(id)] = true;
    for (const ast::ControlFlow::Edge &edge : ast.flow.successors(id))
      pending.push_back(edge.to);
  }
  return false;
}

bool Walker::names(StepId id, ast::LocalId cell) {
  const Step &step = ast.steps[id];
  if (step.kind != Step::If)
    return namesItself(step, cell);
  const auto [entry, fresh] = namedByIf_.try_emplace({id, cell, state[slotOf(cell)].members});
  if (fresh)
    entry->second = namesBeforeRegrade(id, cell);
  return entry->second;
}

/// Unboxes the first boxed cell that a step names, if there is one.
bool Walker::unboxesNamed(StepId id) {
  unit.budget.spend(body.cells.size());
  const auto cell = std::ranges::find_if(body.cells, [&](ast::LocalId each) {
    return state[slotOf(each)].kind == Slot::Boxed && names(id, each);
  });
  if (cell != body.cells.end())
    unbox(id, slotOf(*cell));
  return cell != body.cells.end();
}

/// The same, for a cell that a step which ends would leave behind.
bool Walker::unboxesRest(StepId id) {
  const auto cell = std::ranges::find_if(body.cells, [&](ast::LocalId each) {
    return state[slotOf(each)].kind == Slot::Boxed && !handsOn(ast.steps[id], each);
  });
  if (cell != body.cells.end())
    unbox(id, slotOf(*cell));
  return cell != body.cells.end();
}

void Walker::unbox(StepId id, SlotId cell) {
  if (search_.joinsEarlierCopy(id, true))
    return;
  Node node = nodeFor(Action::Case, id);
  node.role = ActionOrigin::Unbox;
  node.channel = cell;
  node.channelType = state[cell].type;
  search_.fork(node, channels_.armsOver(node.channelType, node.span));
}

/// `instantiate name = Box(); send value to name`. Gives the type of the box.
TypeId Walker::box(StepId id, SlotId slot, Word name, EnumId members, Value value) {
  Node spawn{.kind = Action::Spawn, .role = ActionOrigin::Box, .step = id, .span = name.span};
  Node fill = spawn;
  spawn.other = slot;
  spawn.label = name.name;
  spawn.callee = instances.box(members, name.span);
  fill.kind = Action::Select;
  fill.channel = slot;
  fill.channelType = program.procs[spawn.callee].provided().type;
  fill.label = variables_.labelOf(value);
  search_.append(spawn);
  search_.append(fill);
  return types().after(types().shape(fill.channelType), fill.label);
}

ast::StepId Walker::regrade(StepId id) {
  unit.budget.spend(cost::slot * state.ids().size());
  for (const ast::LocalId local : proc.locals)
    if (const Slot &slot = state[slotOf(local)];
        slot.kind == Slot::Plain && body.liveness.isLive(local, false, id))
      state.read.push_back({ast.locals[local].name, slot.value});
  search_.decide(id, 0);
  if (search_.joinsEarlierCopy(id, true))
    return {};
  const Span span = ast.steps[id].span;
  for (const ast::LocalId cell : body.cells)
    if (const Slot slot = state[slotOf(cell)]; slot.kind == Slot::InHand) {
      const TypeId type =
          box(id, slotOf(cell), {ast.locals[cell].name, span}, slot.members, slot.value);
      state.set(slotOf(cell), {Slot::Boxed, type, slot.members, id});
    }
  Node node{
      .kind = Action::Spawn, .role = ActionOrigin::Regrade, .tail = true, .step = id, .span = span};
  node.channel = SlotId(0);
  node.channelType = state[node.channel].type;
  const uint32_t first = graph.arguments.size();
  for (const SlotId slot : state.ids())
    if (state[slot].kind == Slot::Gone) {
      state.set(slot, {.kind = Slot::LeftBehind, .since = state[slot].since});
    } else if (state[slot].isOpen() && slot != node.channel) {
      unit.budget.spend(cost::argument);
      graph.arguments.add({slot, state[slot].type, span});
    }
  node.arguments = graph.arguments.since(first);
  search_.append(node);

  return proceed(id);
}

Value Walker::argumentFor(const Signature &callee, size_t position, ast::Expr expr) {
  const Formal &formal = callee.formals[position];
  if (!formal.members)
    throw DeadEnd();
  state.read.clear();
  const Value value = variables_.evaluate(expr);
  const ast::Proc &definition = ast.procs[callee.definition];
  if (!program.enums[formal.members].contains(value))
    errors_.notAMember(ast.spanOf(expr), "this passes " + value.spell(program.names),
                       fmt::format("the parameter '{}' of '{}'",
                                   ast.spell(ast.header(definition)[position]),
                                   ast.spell(definition)),
                       formal.members);
  return value;
}

ast::StepId Walker::call(StepId id) {
  const Step &step = ast.steps[id];
  const ast::Call &written = ast.calls[step.call];
  Signature *callee = instances.calleeOf(step.call, signature);
  if (!callee || (!callee->sound && ast.procs[callee->definition].isTemplate))
    throw DeadEnd();
  if (search_.joinsEarlierCopy(id))
    return {};
  std::vector<Argument> arguments;
  std::vector<Value> values;
  for (size_t i = 1; i < callee->formals.size(); ++i) {
    const Formal &formal = callee->formals[i];
    const ast::Expr expr = ast.arguments[written.arguments[i - 1]];
    const Local *name = ast.bareName(expr);
    const Span span = ast.spanOf(expr);
    if (formal.kind == Formal::Plain) {
      values.push_back(argumentFor(*callee, i, expr));
      continue;
    }
    SlotId slot(proc.locals.size() + i - 1);
    if (formal.kind == Formal::Channel) {
      if (!name || !name->id)
        errors_.wrongKind(span, ast::spell(ast, expr), "a value", "a channel",
                          "a parameter takes a value only if its type is an enum");
      slot = channels_.named(*name);
    } else if (name && name->id && handsOn(step, name->id)) {
      slot = slotOf(name->id);
    } else if (state[slot].kind != Slot::Channel) {
      const Name cell = ast.header(ast.procs[callee->definition])[i].name;
      const Value value = argumentFor(*callee, i, expr);
      state.set(slot, {Slot::Channel, box(id, slot, {cell, span}, formal.members, value)});
    }
    arguments.push_back({slot, channels_.typeOf(slot), span});
  }
  if (step.isTailCall && unboxesRest(id))
    return {};

  Node node = nodeFor(Action::Spawn, id);
  node.tail = step.isTailCall;
  node.illTyped = !callee->sound;
  node.callee = instances.instance(*callee, std::move(values), written.span);
  unit.budget.spend(cost::step * arguments.size());
  const uint32_t first = graph.arguments.size();
  for (const Argument &argument : arguments) {
    graph.arguments.add(argument);
    channels_.consume(node, argument.slot);
    if (argument.slot.index >= proc.locals.size())
      state.set(argument.slot, {});
  }
  node.arguments = graph.arguments.since(first);
  if (!node.tail) {
    channels_.bind(node, callee->formals[0].type);
  } else if (step.channel.id) {
    node.channel = slotOf(step.channel.id);
    node.channelType = channels_.typeOf(node.channel);
  }
  return act(node);
}

} // namespace sintegrity::expand
