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
  node.label = ast.tags[ast.steps[id].label].name;
  channels_.advance(
      node, node.illTyped ? TypeId() : types().after(types().shape(node.channelType), node.label));
  return act(node);
}

ast::StepId Walker::send(StepId id) {
  if (search_.joinsEarlierCopy(id))
    return {};
  const Step &step = ast.steps[id];
  const Local *name = ast.bareName(step.value);
  const Slot::Kind kind = name && name->id ? state[slotOf(name->id)].kind : Slot::Plain;
  Node node = channels_.nodeOn(Action::Send, id);
  const bool isChannel = kind == Slot::Channel || kind == Slot::Gone;
  if (!isChannel && node.illTyped)
    return sendValue(id);
  if (!name || !name->id)
    errors_.wrongKind(
        ast.spanOf(step.value), ast::spell(ast, step.value), "a value", "a channel",
        "the type says that a channel travels here; for a value, it would have an enum");
  node.other = channels_.named(*name);
  node.otherType = channels_.typeOf(node.other);
  channels_.advance(node, node.illTyped ? TypeId() : types().shape(node.channelType).next);
  channels_.consume(node, node.other);
  return act(node);
}

ast::StepId Walker::sendValue(StepId id) {
  const Step &step = ast.steps[id];
  Node node = channels_.nodeOn(Action::Select, id);
  TypeId next;
  if (!node.illTyped) {
    const Value value = variables_.evaluate(step.value);
    node.label = variables_.labelOf(value);
    next = node.label ? types().after(types().shape(node.channelType), node.label) : TypeId();
    if (!next)
      errors_.labelNotAllowed(step, node.channelType, value);
  }
  channels_.advance(node, next);
  return act(node);
}

ast::StepId Walker::receive(StepId id) {
  const Step &step = ast.steps[id];
  Node node = channels_.nodeOn(Action::Receive, id);
  const bool ofValue = channels_.dueOn(node.channel) == Action::Case && !unit.strict;
  if (search_.joinsEarlierCopy(id, ofValue))
    return {};
  if (ofValue) {
    program.isShort = true;
    search_.fork(channels_.nodeOn(Action::Case, id),
                 channels_.armsOver(node.channelType, step.bound.span));
    return {};
  }
  if (step.cellType && !node.illTyped)
    errors_.wrongKind(step.bound.span, ast.spell(step.bound), "a cell", "a channel",
                      "the type says that a channel travels here: bind it without 'cell'");
  const Type shape = node.illTyped ? Type() : types().shape(node.channelType);
  channels_.advance(node, shape.next);
  channels_.bind(node, shape.payload);
  return act(node);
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
  for (const ast::BlockId block : ast.steps[id].blocks) {
    if (ast.blocks[block].isDefault) {
      otherwise = block;
      continue;
    }
    for (const ast::Tag &tag : ast.tags.slice(ast.blocks[block].tags)) {
      arms.push_back({.label = tag, .block = block});
      node.illTyped = node.illTyped || !types().after(types().shape(node.channelType), tag.name);
    }
  }
  // Beside a label that is misspelt, `_` would get the one that was meant, and err again.
  if (otherwise && !node.illTyped) {
    std::set<Name> named;
    for (const Link &arm : arms)
      named.insert(arm.label.name);
    for (Link arm :
         channels_.armsOver(node.channelType, ast.tags[ast.blocks[otherwise].tags[0]].span))
      if (arm.block = otherwise; !named.contains(arm.label.name))
        arms.push_back(arm);
    body.defaults[otherwise] |= arms.back().block == otherwise;
  }
  node.illTyped = node.illTyped || arms.size() != types().shape(node.channelType).options.size();
  search_.fork(node, arms);
  return {};
}

ast::StepId Walker::ending(StepId id) {
  if (cells_.unboxesRest(id) || search_.joinsEarlierCopy(id))
    return {};
  const Step &step = ast.steps[id];
  Node node = channels_.nodeOn(step.kind == Step::Close ? Action::Close : Action::Forward, id);
  if (step.kind == Step::Forward) {
    node.other = channels_.named(*ast.bareName(step.value));
    node.otherType = channels_.typeOf(node.other);
    node.illTyped = !node.channelType || !node.otherType;
  }
  return act(node);
}

ast::StepId Walker::ifElse(StepId id) {
  const IdRange<ast::BlockId> blocks = ast.steps[id].blocks;
  for (const ast::BlockId block : blocks) {
    if (const ast::Expr test = ast.blocks[block].condition;
        test.empty() || variables_.condition(test)) {
      search_.decide(id, blocks.position(block));
      return proceed(ast.flow.entry(block), ast.blocks[block].extent);
    }
  }
  search_.decide(id, blocks.size());
  return proceed(id);
}

/// A loop has two counters: its next value, or that one's position in the enum, and its last.
ast::StepId Walker::forIn(StepId id) {
  const Step &step = ast.steps[id];
  const ast::Loop &loop = ast.loops[step.loop];
  const EnumId members =
      loop.members ? instances.enumOf(loop.members, signature, "'for'") : EnumId();
  if (loop.members && !members)
    throw DeadEnd();

  const int64_t first = members ? 0 : variables_.bound(loop.low);
  const int64_t last =
      members ? int64_t(program.enums[members].size()) - 1 : variables_.bound(loop.high);
  search_.decide(id, first > last ? 0 : uint64_t(last) - uint64_t(first) + 1);
  if (first > last)
    return proceed(id);
  const SlotId counter = slotOf(loop.counter);
  state.set(counter, {Slot::Counter, {}, members, id, {{}, first}});
  state.set(counter.next(), {Slot::Counter, {}, {}, id, {{}, last}});
  return ast.blocks[step.blocks[0]].first();
}

ast::StepId Walker::round(StepId id) {
  const StepId loop = ast.blocks[ast.steps[id].block].owner;
  const SlotId counter = slotOf(ast.loops[ast.steps[loop].loop].counter);
  Slot next = state[counter];
  if (next.kind != Slot::Counter)
    return proceed(loop);
  if (cells_.unboxesNamed(id))
    return {};
  variables_.bind(id, next.members ? program.enums[next.members][next.value.number] : next.value);
  if (next.value == state[counter.next()].value) {
    state.set(counter, {});
    state.set(counter.next(), {});
  } else {
    ++next.value.number;
    state.set(counter, next);
  }
  return proceed(id);
}

} // namespace sintegrity::expand
