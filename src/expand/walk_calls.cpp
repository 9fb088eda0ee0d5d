// The two steps that pass channels and cells on: a call and a `regrade`.
#include "costs.h"
#include "sintegrity/ast/printer.h"
#include "walker.h"

namespace sintegrity::expand {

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
          cells_.box(id, slotOf(cell), {ast.locals[cell].name, span}, slot.members, slot.value);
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
    } else if (name && name->id && cells_.handsOn(step, name->id)) {
      slot = slotOf(name->id);
    } else if (state[slot].kind != Slot::Channel) {
      const Name cell = ast.header(ast.procs[callee->definition])[i].name;
      const Value value = argumentFor(*callee, i, expr);
      state.set(slot, {Slot::Channel, cells_.box(id, slot, {cell, span}, formal.members, value)});
    }
    arguments.push_back({slot, channels_.typeOf(slot), span});
  }
  if (step.isTailCall && cells_.unboxesRest(id))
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
