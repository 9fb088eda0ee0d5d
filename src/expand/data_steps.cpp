#include "data_steps.h"

#include "costs.h"
#include "sintegrity/support/text.h"
#include "sintegrity/values/data_text.h"

namespace sintegrity::expand {

void DataSteps::bindParameter(SlotId slot, DataTypeId type) {
  const SortId sort = type ? program_.data.types[type].sort : Sorts::number;
  state_.set(slot, {.kind = Slot::Data, .sort = sort});
  std::ranges::copy(variables_.computation.leaves(slot, sort, ast_.header(proc_)[slot.index].span),
                    std::back_inserter(graph_.parameters));
}

/// Data wraps round the range as it runs; a known number must lie in it.
void DataSteps::require(const Operand &value, const DataType &type, const std::string &holder) {
  const Compilation &compilation = variables_.computation.compilation;
  if (compilation.sortOf(value) != type.sort)
    errors_.wrongSort(
        value.span, compilation.describe(value),
        fmt::format("{} takes {}", holder, describeSort(program_.data.sorts, type.sort)),
        type.sort == Sorts::number && compilation.sortOf(value) == Sorts::boolean
            ? "'b ? 1 : 0' makes a number of a bool"
            : "give it a value of that sort, or change its data type");
  if (!value.isData() && !type.contains(value.known.number))
    errors_.outOfRange(value, holder, type);
}

TypeId DataSteps::send(Node &node, const Operand &value) {
  const Step &step = ast_.steps[node.step];
  const std::string channel = quote(ast_.spell(step.channel));
  const Type &shape = unit_.facts.types->shape(node.channelType);
  const DataType *type = unit_.facts.types->dataOn(node.channelType);
  if (!type)
    errors_.wrongSort(
        value.span, "data",
        unit_.facts.types->isUniform(node.channelType)
            ? fmt::format("the tags of {} are not 'bool' or a range", channel)
            : fmt::format("the tag on {} decides how its protocol goes on", channel),
        "the checker must know this tag: branch with 'if', and select one in each block");
  require(value, *type, channel);
  Computation &computation = variables_.computation;
  const bool isPacked = !type->leaves.empty();
  const DataSlot sent = isPacked ? computation.packed(body_.spareSlot(), value.sort, value.span)
                                 : variables_.operandFor(step.value, value, body_.spareSlot());
  if (isPacked) {
    computation.begin();
    computation.compilation.pack(value, sent.id);
  }
  node.data = graph_.data.add({{sent}});
  // Any label will do for the rules, since all go on alike.
  node.label = shape.isChoice() ? program_.options[shape.options[0]].name : Name();
  return unit_.facts.types->after(shape, node.label);
}

void DataSteps::release(Node &node) {
  const DataTypeId type = unit_.facts.types->shape(node.channelType).data;
  const SortId sort = type ? program_.data.types[type].sort : Sorts::number;
  if (node.data.index == 0)
    node.data = graph_.data.add({});
  graph_.data[node.data].result = variables_.computation.released(sort, node.span);
  if (ast_.steps[node.step].partOf == Step::Declassify)
    state_.set(body_.releasedSlot(),
               {Slot::Released, node.channelType, {}, node.step, {{}, node.channel.index}, sort});
}

void DataSteps::receive(StepId id) {
  const Step &step = ast_.steps[id];
  Node node = channels_.nodeOn(Action::Input, id);
  const Type &shape = unit_.facts.types->shape(node.channelType);
  const SortId sort = program_.data.types[shape.data].sort;
  Computation &computation = variables_.computation;
  // A record, and what goes into an array, is first held apart.
  const bool isHeld = step.updates() || program_.data.sorts[sort].hasRecords();
  if (!isHeld)
    variables_.bindData(id, sort, step.cellType);
  DataSlot output = isHeld
                        ? computation.packed(body_.spareSlot(), sort, step.bound.span)
                        : computation.describe(body_.slotOf(step.bound.id), sort, step.bound.span);
  output.name = step.bound.name;
  node.data = graph_.data.add({.result = output});
  channels_.advance(node, shape.next);
  search_.append(node);
  output.span = step.span;
  if (isHeld)
    variables_.assign(id, computation.unpack(output, sort));
}

std::vector<DataSlot> DataSteps::argument(ast::Expr expr, const DataType &type, SlotId spare,
                                          const std::string &holder) {
  state_.read.clear();
  const Operand value = variables_.evaluate(expr);
  require(value, type, holder);
  return variables_.computation.leaves(variables_.slotFor(expr, value, spare), type.sort,
                                       value.span);
}

std::vector<DataSlot> DataSteps::live() {
  std::vector<DataSlot> slots;
  for (const SlotId id : state_.ids())
    if (const Span span = ast_.steps[state_.step].span; state_[id].kind == Slot::Released)
      slots.push_back(variables_.computation.released(state_[id].sort, span));
    else if (state_[id].sort && body_.isLive(state_, id, state_.step))
      std::ranges::copy(variables_.computation.leaves(id, state_[id].sort, span),
                        std::back_inserter(slots));
  unit_.budget.spend(cost::argument * slots.size());
  return slots;
}

void DataSteps::fork(StepId id, ast::BlockId block, const DataSlot &condition) {
  const Compilation &compilation = variables_.computation.compilation;
  Node node = nodeFor(ast_, Action::If, id);
  node.data = graph_.data.add({.operands = {condition}, .block = block});
  search_.fork(node, {{.label = {compilation.boolean(true).name, condition.span}, .block = block},
                      {.label = {compilation.boolean(false).name, condition.span}}});
}

/// Whether all open channels were bound before an `if`, and so are the same on each way through it.
bool DataSteps::keepsOuterChannels(StepId conditional) {
  const IdRange<StepId> inside = ast_.stepsWithin(conditional);
  bool keeps = true;
  for (const SlotId id : state_.ids())
    if (const Slot &slot = state_[id]; slot.kind == Slot::Gone)
      state_.set(id, {.kind = Slot::LeftBehind, .since = slot.since});
    else if (slot.isOpen() && inside.contains(slot.since))
      keeps = false;
  return keeps;
}

bool DataSteps::leaveIfs(StepId next) {
  while (const ast::BlockId block = search_.leaveIf(next)) {
    const StepId conditional = ast_.blocks[block].owner;
    if (!keepsOuterChannels(conditional))
      continue;
    if (search_.joinsEarlierWay(next, block))
      return true;
    Node merge = nodeFor(ast_, Action::Merge, conditional);
    merge.data = graph_.data.add({.operands = live(), .block = block});
    search_.append(merge);
  }
  return false;
}

} // namespace sintegrity::expand
