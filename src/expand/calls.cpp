#include "calls.h"

#include "costs.h"
#include "sintegrity/ast/printer.h"
#include "sintegrity/values/data_text.h"
#include "terms.h"

namespace sintegrity::expand {

/// The tail call with all open channels to the process that is made of what follows.
Node Calls::handOver(StepId id, ActionOrigin::Role role) {
  const Span span = ast_.steps[id].span;
  Node node{.kind = role == ActionOrigin::Regrade ? Action::Regrade : Action::Spawn,
            .role = role,
            .tail = true,
            .step = id,
            .span = span};
  node.channel = SlotId(0);
  node.channelType = state_[node.channel].type;
  const uint32_t first = graph_.arguments.size();
  for (const SlotId slot : state_.ids())
    if (state_[slot].kind == Slot::Gone) {
      state_.set(slot, {.kind = Slot::LeftBehind, .since = state_[slot].since});
    } else if (state_[slot].isOpen() && slot != node.channel) {
      unit_.budget.spend(cost::argument);
      graph_.arguments.add({slot, state_[slot].type, span});
    }
  node.arguments = graph_.arguments.since(first);
  return node;
}

void Calls::stop(StepId id) {
  if (cells_.unboxesRest(id) || search_.joinsEarlierCopy(id))
    return;
  Node node = handOver(id, ActionOrigin::Stop);
  Node idle = nodeFor(ast_, Action::Stop, id);
  node.shared = idle.shared = true;
  search_.append(node);
  search_.append(idle);
}

bool Calls::repeat(StepId id) {
  variables_.makeData(ast_.stepsWithin(ast_.flow.loopAround(id)), false);
  search_.allowLoops();
  return regrade(id);
}

bool Calls::regrade(StepId id) {
  unit_.budget.spend(cost::slot * state_.ids().size());
  for (const ast::LocalId local : proc_.locals)
    if (const Slot &slot = state_[body_.slotOf(local)];
        slot.kind == Slot::Plain && body_.isLive(state_, body_.slotOf(local), id))
      state_.read.push_back({ast_.locals[local].name, slot.value});
    else if (slot.kind == Slot::Data && !body_.isLive(state_, body_.slotOf(local), id))
      state_.set(body_.slotOf(local), {});
  search_.decide(id, 0);
  if (search_.joinsEarlierCopy(id, true))
    return false;
  const Span span = ast_.steps[id].span;
  for (const ast::LocalId cell : body_.cells)
    if (const Slot slot = state_[body_.slotOf(cell)]; slot.kind == Slot::InHand) {
      // Only the head of a `for` finds a cell dead, and then any member will do.
      const bool isDead = !body_.isLive(state_, body_.slotOf(cell), id);
      if (isDead)
        state_.set(body_.slotOf(cell), {});
      const TypeId type =
          cells_.box(id, body_.slotOf(cell), {ast_.locals[cell].name, span}, slot.members,
                     isDead ? program_.enums[slot.members][0] : slot.value);
      state_.set(body_.slotOf(cell), {Slot::Boxed, type, slot.members, id});
    }
  Node node = handOver(id, ActionOrigin::Regrade);
  if (const Slot &released = state_[body_.releasedSlot()]; released.type) {
    node.other = SlotId(released.value.number);
    node.otherType = released.type;
  }
  if (std::vector<DataSlot> live = data_.live(); !live.empty())
    node.data = graph_.data.add({std::move(live)});
  search_.append(node);
  return true;
}

std::string Calls::parameterName(const Signature &callee, size_t position) const {
  const ast::Proc &definition = ast_.procs[callee.definition];
  return fmt::format("the parameter '{}' of '{}'", ast_.spell(ast_.header(definition)[position]),
                     ast_.spell(definition));
}

/// The argument for a plain parameter or a cell. Only a cell takes data.
Operand Calls::valueFor(const Signature &callee, size_t position, ast::Expr expr) {
  const Formal &formal = callee.formals[position];
  if (!formal.members)
    throw DeadEnd();
  state_.read.clear();
  const Operand value = variables_.evaluate(expr);
  if (value.isData() &&
      (formal.kind == Formal::Plain || variables_.sortOfMembers(formal.members) != value.sort))
    errors_.wrongSort(value.span, describeSort(program_.data.sorts, value.sort) + " that is data",
                      fmt::format("{} takes a member of the enum '{}'",
                                  parameterName(callee, position),
                                  ast_.spell(program_.enums[formal.members])),
                      "the checker must know the value of an enum; give the parameter a data type");
  if (!value.isData() && !program_.enums[formal.members].contains(value.known))
    errors_.notAMember(value.span, "this passes " + value.known.spell(program_.names),
                       parameterName(callee, position), formal.members);
  return value;
}

/// Data arguments are evaluated after all others, since to unbox a cell starts the step anew, and
/// raises the running level.
std::vector<DataSlot> Calls::dataArguments(const ast::Call &call, const Signature &callee) {
  std::vector<DataSlot> operands;
  for (size_t i = 1; i < callee.formals.size(); ++i) {
    const Formal &formal = callee.formals[i];
    if (formal.kind != Formal::Data)
      continue;
    if (!formal.data)
      throw DeadEnd();
    std::ranges::copy(data_.argument(ast_.arguments[call.arguments[i - 1]],
                                     program_.data.types[formal.data],
                                     SlotId(proc_.locals.size() + i - 1), parameterName(callee, i)),
                      std::back_inserter(operands));
  }
  return operands;
}

/// Empty unless they differ from copy to copy.
IdRange<TermId> Calls::termsOf(const ast::Call &call) {
  std::vector<Term> terms;
  bool differ = false;
  for (const TermId term : ast_.levelIndices.empty() ? IdRange<TermId>() : call.terms) {
    const TermId made =
        termWith(unit_, term, [&](ast::Expr index) { return channels_.indexOf(index); });
    if (hasIndex(ast_, made)) {
      body_.failed = true;
      throw DeadEnd();
    }
    differ |= made != term;
    terms.push_back(ast_.terms[made]);
  }
  const IdRange<TermId> ids = differ ? program_.terms.append(terms) : IdRange<TermId>();
  if (differ && unit_.facts.logic)
    unit_.facts.logic->securities.addTerms();
  return ids;
}

std::optional<Node> Calls::call(StepId id) {
  const Step &step = ast_.steps[id];
  const ast::Call &written = ast_.calls[step.call];
  Signature *callee =
      instances_.calleeOf(step.call, signature_, body_.indicesOf(state_, step.call));
  if (!callee ||
      (!callee->sound && (ast_.procs[callee->definition].isTemplate ||
                          std::ranges::count(callee->formals, Formal::Family, &Formal::kind) > 0)))
    throw DeadEnd();
  if (search_.joinsEarlierCopy(id))
    return {};
  std::vector<Argument> arguments;
  std::vector<Value> values;
  for (size_t i = 1; i < callee->formals.size(); ++i) {
    const Formal &formal = callee->formals[i];
    const ast::Expr expr = ast_.arguments[written.arguments[i - 1]];
    const Local *name = ast_.bareName(expr);
    const Span span = ast_.spanOf(expr);
    if (formal.kind == Formal::Plain) {
      values.push_back(valueFor(*callee, i, expr).known);
      continue;
    }
    SlotId slot(proc_.locals.size() + i - 1);
    if (formal.kind == Formal::Data)
      continue;
    if (formal.kind == Formal::Family) {
      for (const SlotId member : channels_.family(expr, formal, parameterName(*callee, i)))
        arguments.push_back({member, channels_.typeOf(member), span});
      continue;
    }
    if (formal.kind == Formal::Channel) {
      if (slot = channels_.namedBy(expr); !slot)
        errors_.wrongKind(span, ast::spell(ast_, expr), "a value", "a channel",
                          "a parameter takes a value only if its type is an enum or a data type");
    } else if (name && name->id && cells_.handsOn(step, name->id)) {
      slot = body_.slotOf(name->id);
    } else if (state_[slot].kind != Slot::Channel) {
      const Name cell = ast_.header(ast_.procs[callee->definition])[i].name;
      const Operand value = valueFor(*callee, i, expr);
      state_.set(slot, {});
      if (value.isData())
        variables_.hold(slot, value);
      state_.set(slot,
                 {Slot::Channel, cells_.box(id, slot, {cell, span}, formal.members, value.known)});
    }
    arguments.push_back({slot, channels_.typeOf(slot), span});
  }
  if (step.isTailCall && cells_.unboxesRest(id))
    return {};

  Node node = nodeFor(ast_, Action::Spawn, id);
  node.tail = step.isTailCall;
  node.illTyped = !callee->sound;
  if (NodeData data{.operands = dataArguments(written, *callee), .terms = termsOf(written)};
      !data.operands.empty() || !data.terms.empty())
    node.data = graph_.data.add(std::move(data));
  node.callee = instances_.instance(*callee, std::move(values), written.span);
  unit_.budget.spend(cost::step * arguments.size());
  const uint32_t first = graph_.arguments.size();
  for (const Argument &argument : arguments) {
    graph_.arguments.add(argument);
    channels_.consume(node, argument.slot);
    if (!body_.localIn(argument.slot) && !body_.isMember(argument.slot))
      state_.set(argument.slot, {});
  }
  node.arguments = graph_.arguments.since(first);
  if (!node.tail) {
    channels_.bind(node, callee->formals[0].type);
  } else if (step.channel.id) {
    node.channel = body_.slotOf(step.channel.id);
    node.channelType = channels_.typeOf(node.channel);
  }
  return node;
}

} // namespace sintegrity::expand
