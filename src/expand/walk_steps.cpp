// What each kind of step does to the slots, and which action it is.
#include "costs.h"
#include "sintegrity/ast/printer.h"
#include "walker.h"

#include <set>

namespace sintegrity::expand {

/// None for a name that `lower` could not resolve. One that is gone is for the session rules.
SlotId Walker::channelNamed(const Local &name) {
  if (!name.id)
    return {};
  const SlotId slot = slotOf(name.id);
  if (state_[slot].kind != Slot::Channel && state_[slot].kind != Slot::Gone)
    unavailable(name, true);
  return slot;
}

/// None unless the channel is open, and its type is sound.
TypeId Walker::typeOf(SlotId slot) const {
  const TypeId type = slot && state_[slot].isOpen() ? state_[slot].type : TypeId();
  return type && types().classOf(type) ? type : TypeId();
}

/// What the type of a channel asks for next, or a Hole if it has none.
Action::Kind Walker::dueOn(SlotId slot) const {
  const TypeId type = typeOf(slot);
  return type ? actionFor(types().shape(type), slot == SlotId(0)) : Action::Hole;
}

Node Walker::nodeOn(Action::Kind kind, StepId id) {
  Node node = nodeFor(kind, id);
  node.channel = channelNamed(ast_.steps[id].channel);
  node.channelType = typeOf(node.channel);
  node.illTyped = dueOn(node.channel) != kind;
  return node;
}

void Walker::advance(Node &node, TypeId next) {
  node.illTyped |= !next;
  if (node.channel && state_[node.channel].kind == Slot::Channel)
    state_.set(node.channel, {Slot::Channel, next, {}, state_[node.channel].since});
}

void Walker::consume(Node &node, SlotId slot) {
  node.illTyped |= !typeOf(slot) || slot == SlotId(0);
  if (slot)
    state_.set(slot, {.kind = Slot::Gone, .since = node.step});
}

void Walker::bindChannel(Node &node, TypeId type) {
  node.other = slotOf(ast_.steps[node.step].bound.id);
  node.illTyped |= state_[node.other].kind == Slot::Channel;
  state_.set(node.other, {Slot::Channel, type, {}, node.step});
}

void Walker::bindValue(StepId id, Value value) {
  const Step &step = ast_.steps[id];
  const SlotId slot = slotOf(step.bound.id);
  assert(state_[slot].kind != Slot::Boxed && "to bind a cell names it");
  if (state_[slot].kind == Slot::Channel)
    rebound(step.bound);
  const EnumId members =
      step.cellType ? instances_.enumOf(step.cellType, signature_, "a cell") : state_[slot].members;
  if (step.cellType && !members)
    throw DeadEnd();
  if (members && !program_.enums[members].contains(value))
    notAMember(step.value.empty() ? step.span : ast_.spanOf(step.value),
               (step.value.empty() ? "this may bind " : "this is ") + value.spell(program_.names),
               fmt::format("the cell '{}'", ast_.spell(step.bound)), members);
  show(step.bound, value);
  state_.set(slot, {members ? Slot::InHand : Slot::Plain, {}, members, id, value});
}

Value Walker::read(const Local &name) {
  const Slot &slot = state_[slotOf(name.id)];
  assert(slot.kind != Slot::Boxed && "to read a cell names it");
  if (!slot.isValue())
    unavailable(name, false);
  if (std::ranges::find(read_, name.name, &NamedValue::name) == read_.end())
    read_.push_back({name.name, slot.value});
  show(name, slot.value);
  return slot.value;
}

void Walker::show(const Word &name, Value value) {
  if (!unit_.facts.values)
    return;
  if (std::set<Value> &values = (*unit_.facts.values)[name.span.begin];
      values.size() <= limits::shownValues)
    values.insert(value);
}

Value Walker::evaluate(ast::Expr expr) {
  unit_.budget.spend(cost::operation * expr.size());
  const std::optional<Value> value = evaluator_.value(expr);
  if (!value)
    badExpression(evaluator_.fault());
  return *value;
}

bool Walker::condition(ast::Expr expr) {
  unit_.budget.spend(cost::operation * expr.size());
  const std::optional<bool> holds = evaluator_.condition(expr);
  if (!holds)
    badExpression(evaluator_.fault());
  return *holds;
}

int64_t Walker::bound(ast::Expr expr) {
  unit_.budget.spend(cost::operation * expr.size());
  const std::optional<int64_t> number = evaluator_.bound(expr);
  if (!number)
    badExpression(evaluator_.fault());
  return *number;
}

/// None for a number that is no label anywhere.
Name Walker::labelOf(Value value) const {
  return value.name ? value.name : program_.names.find(std::to_string(value.number));
}

std::vector<Link> Walker::armsOver(TypeId choice, Span span) const {
  std::vector<Link> arms;
  for (const Option &option : program_.options.slice(types().shape(choice).options))
    arms.push_back({.label = {option.name, span}});
  return arms;
}

ast::StepId Walker::select(StepId id) {
  if (joinsEarlierCopy(id))
    return {};
  Node node = nodeOn(Action::Select, id);
  node.label = ast_.tags[ast_.steps[id].label].name;
  advance(node,
          node.illTyped ? TypeId() : types().after(types().shape(node.channelType), node.label));
  return act(node);
}

ast::StepId Walker::send(StepId id) {
  if (joinsEarlierCopy(id))
    return {};
  const Step &step = ast_.steps[id];
  const Local *name = ast_.bareName(step.value);
  const Slot::Kind kind = name && name->id ? state_[slotOf(name->id)].kind : Slot::Plain;
  Node node = nodeOn(Action::Send, id);
  const bool isChannel = kind == Slot::Channel || kind == Slot::Gone;
  if (!isChannel && node.illTyped)
    return sendValue(id);
  if (!name || !name->id)
    wrongKind(ast_.spanOf(step.value), ast::spell(ast_, step.value), "a value", "a channel",
              "the type says that a channel travels here; for a value, it would have an enum");
  node.other = channelNamed(*name);
  node.otherType = typeOf(node.other);
  advance(node, node.illTyped ? TypeId() : types().shape(node.channelType).next);
  consume(node, node.other);
  return act(node);
}

ast::StepId Walker::sendValue(StepId id) {
  const Step &step = ast_.steps[id];
  Node node = nodeOn(Action::Select, id);
  TypeId next;
  if (!node.illTyped) {
    const Value value = evaluate(step.value);
    node.label = labelOf(value);
    next = node.label ? types().after(types().shape(node.channelType), node.label) : TypeId();
    if (!next)
      labelNotAllowed(step, node.channelType, value);
  }
  advance(node, next);
  return act(node);
}

ast::StepId Walker::receive(StepId id) {
  const Step &step = ast_.steps[id];
  Node node = nodeOn(Action::Receive, id);
  const bool ofValue = dueOn(node.channel) == Action::Case && !unit_.strict;
  if (joinsEarlierCopy(id, ofValue))
    return {};
  if (ofValue) {
    program_.isShort = true;
    fork(nodeOn(Action::Case, id), armsOver(node.channelType, step.bound.span));
    return {};
  }
  if (step.cellType && !node.illTyped)
    wrongKind(step.bound.span, ast_.spell(step.bound), "a cell", "a channel",
              "the type says that a channel travels here: bind it without 'cell'");
  const Type shape = node.illTyped ? Type() : types().shape(node.channelType);
  advance(node, shape.next);
  bindChannel(node, shape.payload);
  return act(node);
}

ast::StepId Walker::wait(StepId id) {
  if (joinsEarlierCopy(id))
    return {};
  Node node = nodeOn(Action::Wait, id);
  consume(node, node.channel);
  return act(node);
}

ast::StepId Walker::caseOf(StepId id) {
  if (joinsEarlierCopy(id, true))
    return {};
  Node node = nodeOn(Action::Case, id);
  std::vector<Link> arms;
  ast::BlockId otherwise;
  for (const ast::BlockId block : ast_.steps[id].blocks) {
    if (ast_.blocks[block].isDefault) {
      otherwise = block;
      continue;
    }
    for (const ast::Tag &tag : ast_.tags.slice(ast_.blocks[block].tags)) {
      arms.push_back({.label = tag, .block = block});
      node.illTyped = node.illTyped || !types().after(types().shape(node.channelType), tag.name);
    }
  }
  // Beside a label that is misspelt, `_` would get the one that was meant, and err again.
  if (otherwise && !node.illTyped) {
    std::set<Name> named;
    for (const Link &arm : arms)
      named.insert(arm.label.name);
    for (Link arm : armsOver(node.channelType, ast_.tags[ast_.blocks[otherwise].tags[0]].span))
      if (arm.block = otherwise; !named.contains(arm.label.name))
        arms.push_back(arm);
    body_.defaults[otherwise] |= arms.back().block == otherwise;
  }
  node.illTyped = node.illTyped || arms.size() != types().shape(node.channelType).options.size();
  fork(node, arms);
  return {};
}

ast::StepId Walker::ending(StepId id) {
  if (unboxesRest(id) || joinsEarlierCopy(id))
    return {};
  const Step &step = ast_.steps[id];
  Node node = nodeOn(step.kind == Step::Close ? Action::Close : Action::Forward, id);
  if (step.kind == Step::Forward) {
    node.other = channelNamed(*ast_.bareName(step.value));
    node.otherType = typeOf(node.other);
    node.illTyped = !node.channelType || !node.otherType;
  }
  return act(node);
}

ast::StepId Walker::ifElse(StepId id) {
  const IdRange<ast::BlockId> blocks = ast_.steps[id].blocks;
  for (const ast::BlockId block : blocks) {
    if (const ast::Expr test = ast_.blocks[block].condition; test.empty() || condition(test)) {
      decide(id, blocks.position(block));
      return proceed(ast_.flow.entry(block), ast_.blocks[block].extent);
    }
  }
  decide(id, blocks.size());
  return proceed(id);
}

/// A loop has two counters: its next value, or that one's position in the enum, and its last.
ast::StepId Walker::forIn(StepId id) {
  const Step &step = ast_.steps[id];
  const ast::Loop &loop = ast_.loops[step.loop];
  const EnumId members =
      loop.members ? instances_.enumOf(loop.members, signature_, "'for'") : EnumId();
  if (loop.members && !members)
    throw DeadEnd();

  const int64_t first = members ? 0 : bound(loop.low);
  const int64_t last = members ? int64_t(program_.enums[members].size()) - 1 : bound(loop.high);
  decide(id, first > last ? 0 : uint64_t(last) - uint64_t(first) + 1);
  if (first > last)
    return proceed(id);
  const SlotId counter = slotOf(loop.counter);
  state_.set(counter, {Slot::Counter, {}, members, id, {{}, first}});
  state_.set(counter.next(), {Slot::Counter, {}, {}, id, {{}, last}});
  return ast_.blocks[step.blocks[0]].first();
}

ast::StepId Walker::round(StepId id) {
  const StepId loop = ast_.blocks[ast_.steps[id].block].owner;
  const SlotId counter = slotOf(ast_.loops[ast_.steps[loop].loop].counter);
  Slot next = state_[counter];
  if (next.kind != Slot::Counter)
    return proceed(loop);
  if (unboxesNamed(id))
    return {};
  bindValue(id, next.members ? program_.enums[next.members][next.value.number] : next.value);
  if (next.value == state_[counter.next()].value) {
    state_.set(counter, {});
    state_.set(counter.next(), {});
  } else {
    ++next.value.number;
    state_.set(counter, next);
  }
  return proceed(id);
}

} // namespace sintegrity::expand
