// What each kind of step does to the slots, and which action it is.
#include "costs.h"
#include "sintegrity/ast/printer.h"
#include "walker.h"

#include <set>

namespace sintegrity::expand {

ast::StepId Walker::select(StepId id) {
  if (search_.joinsEarlierCopy(id))
    return {};
  Node node = channels_.nodeOn(Action::Select, id);
  node.label = ast_.tags[ast_.steps[id].label].name;
  node.illTyped = node.illTyped || unit_.facts.types->shape(node.channelType).data;
  channels_.advance(
      node, node.illTyped
                ? TypeId()
                : unit_.facts.types->after(unit_.facts.types->shape(node.channelType), node.label));
  return act(node);
}

ast::StepId Walker::send(StepId id) {
  if (search_.joinsEarlierCopy(id))
    return {};
  const Step &step = ast_.steps[id];
  const Local *name = ast_.bareName(step.value);
  const Slot::Kind kind = name && name->id ? state_[body_.slotOf(name->id)].kind : Slot::Plain;
  Node node = channels_.nodeOn(Action::Send, id);
  const bool isMember = channels_.memberIn(step.value).has_value();
  const bool isChannel = kind == Slot::Channel || kind == Slot::Gone || isMember;
  if (!isChannel && node.illTyped)
    return sendValue(id);
  if (!isMember && (!name || !name->id))
    errors_.wrongKind(
        ast_.spanOf(step.value), ast::spell(ast_, step.value), "a value", "a channel",
        "the type says that a channel travels here; for a value, it would have an enum");
  node.other = channels_.namedBy(step.value);
  node.otherType = channels_.typeOf(node.other);
  channels_.advance(node,
                    node.illTyped ? TypeId() : unit_.facts.types->shape(node.channelType).next);
  channels_.consume(node, node.other);
  return act(node);
}

ast::StepId Walker::sendValue(StepId id) {
  const Step &step = ast_.steps[id];
  Node node = channels_.nodeOn(step.releases() ? Action::Release : Action::Select, id);
  TypeId next;
  if (!node.illTyped) {
    const Operand value = variables_.evaluate(step.value);
    if (value.isData() || unit_.facts.types->shape(node.channelType).data) {
      next = data_.send(node, value);
    } else {
      node.label = variables_.labelOf(value.known);
      next = node.label
                 ? unit_.facts.types->after(unit_.facts.types->shape(node.channelType), node.label)
                 : TypeId();
    }
    if (!next)
      errors_.labelNotAllowed(step, node.channelType, value.known);
    if (step.releases())
      data_.release(node);
  } else if (step.releases()) {
    // The session rules say why the channel cannot be used.
    node.kind = Action::Select;
  }
  channels_.advance(node, next);
  return act(node);
}

ast::StepId Walker::receive(StepId id) {
  const Step &step = ast_.steps[id];
  Node node = channels_.nodeOn(Action::Receive, id);
  const bool ofValue = channels_.dueOn(node.channel) == Action::Case && !unit_.strict;
  if (search_.joinsEarlierCopy(id, ofValue))
    return {};
  if (channels_.dueOn(node.channel) == Action::Input) {
    data_.receive(id);
    return proceed(id);
  }
  if (ofValue) {
    program_.isShort = true;
    search_.fork(channels_.nodeOn(Action::Case, id),
                 channels_.armsOver(node.channelType, step.bound.span));
    return {};
  }
  if (step.isImplicit && !node.illTyped)
    errors_.wrongKind(
        step.span, ast_.spell(step.bound), "a channel", "a value",
        "only a value is received inside an expression; bind a channel with 'y = receive x'");
  if (step.cellType && !node.illTyped)
    errors_.wrongKind(step.bound.span, ast_.spell(step.bound), "a cell", "a channel",
                      "the type says that a channel travels here: bind it without 'cell'");
  const Type shape = node.illTyped ? Type() : unit_.facts.types->shape(node.channelType);
  channels_.advance(node, shape.next);
  channels_.bind(node, shape.payload);
  return act(node);
}

ast::StepId Walker::bindReleased(StepId id) {
  const Slot released = state_[body_.releasedSlot()];
  const DataSlot value = computation_.released(released.sort, ast_.steps[id].span);
  if (unit_.facts.types->shape(released.type).data) {
    state_.set(body_.releasedSlot(), {});
    variables_.assign(id, computation_.unpack(value, released.sort));
    return proceed(id);
  }
  if (search_.joinsEarlierCopy(id, true))
    return {};
  state_.set(body_.releasedSlot(), {});
  Node node = nodeFor(ast_, Action::Switch, id);
  node.data = graph_.data.add({{value}});
  search_.fork(node, channels_.armsOver(released.type, ast_.steps[id].bound.span));
  return {};
}

ast::StepId Walker::wait(StepId id) {
  if (search_.joinsEarlierCopy(id))
    return {};
  Node node = channels_.nodeOn(Action::Wait, id);
  channels_.consume(node, node.channel);
  return act(node);
}

ast::StepId Walker::caseOf(StepId id) {
  if (search_.joinsEarlierCopy(id, true))
    return {};
  Node node = channels_.nodeOn(Action::Case, id);
  std::vector<Link> arms;
  ast::BlockId otherwise;
  for (const ast::BlockId block : ast_.steps[id].blocks) {
    if (ast_.blocks[block].isDefault) {
      otherwise = block;
      continue;
    }
    for (const ast::Tag &tag : ast_.tags.slice(ast_.blocks[block].tags)) {
      arms.push_back({.label = tag, .block = block});
      node.illTyped = node.illTyped || !unit_.facts.types->after(
                                           unit_.facts.types->shape(node.channelType), tag.name);
    }
  }
  // Beside a label that is misspelt, `_` would get the one that was meant, and err again.
  if (otherwise && !node.illTyped) {
    std::set<Name> named;
    for (const Link &arm : arms)
      named.insert(arm.label.name);
    for (Link arm :
         channels_.armsOver(node.channelType, ast_.tags[ast_.blocks[otherwise].tags[0]].span))
      if (arm.block = otherwise; !named.contains(arm.label.name))
        arms.push_back(arm);
    body_.defaults[otherwise] |= arms.back().block == otherwise;
  }
  node.illTyped =
      node.illTyped || arms.size() != unit_.facts.types->shape(node.channelType).options.size();
  search_.fork(node, arms);
  return {};
}

ast::StepId Walker::ending(StepId id) {
  if (cells_.unboxesRest(id) || search_.joinsEarlierCopy(id))
    return {};
  const Step &step = ast_.steps[id];
  Node node = channels_.nodeOn(step.kind == Step::Close ? Action::Close : Action::Forward, id);
  if (step.kind == Step::Forward) {
    node.other = channels_.namedBy(step.value);
    if (!node.other && !ast_.bareName(step.value))
      errors_.wrongKind(ast_.spanOf(step.value), ast::spell(ast_, step.value), "a value",
                        "a channel", "only a channel can be forwarded");
    node.otherType = channels_.typeOf(node.other);
    node.illTyped = !node.channelType || !node.otherType;
  }
  return act(node);
}

/// An `if` from one of its blocks on.
ast::StepId Walker::ifElse(StepId id, ast::BlockId first) {
  const IdRange<ast::BlockId> blocks = ast_.steps[id].blocks;
  for (ast::BlockId block = first; blocks.contains(block); block = block.next()) {
    const ast::Expr test = ast_.blocks[block].condition;
    const Value yes = computation_.compilation.boolean(true);
    const Operand condition =
        test.empty() ? Operand{yes} : variables_.compile([&](PureSteps &steps) {
          return steps.evaluator.operators.truth(steps.evaluator.evaluate(test));
        });
    if (condition.isData()) {
      bool isPure = true;
      for (ast::BlockId rest = block; isPure && blocks.contains(rest); rest = rest.next())
        isPure = ast_.flow.isPure(rest);
      if (isPure) {
        variables_.compile([&](PureSteps &steps) { return steps.fork(id, block, condition); });
        return proceed(id);
      }
      const DataSlot tested = variables_.operandFor(test, condition, body_.spareSlot());
      variables_.makeData({ast_.blocks[block].steps.first, ast_.stepsWithin(id).last}, true);
      search_.enterIf(block);
      data_.fork(id, block, tested);
      return {};
    }
    if (condition.known == yes) {
      search_.decide(id, blocks.position(block));
      return proceed(ast_.flow.entry(block), ast_.blocks[block].extent);
    }
  }
  search_.decide(id, blocks.size());
  return proceed(id);
}

} // namespace sintegrity::expand
