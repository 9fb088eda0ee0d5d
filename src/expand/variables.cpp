#include "variables.h"

#include "sintegrity/values/data_text.h"

namespace sintegrity::expand {

void Variables::prepare() {
  Compilation &compilation = computation.compilation;
  // A copy that met a dead end may have left a call open.
  compilation.frames.resize(1);
  compilation.frame().scope.clear();
  compilation.frame().conditions = 0;
  compilation.frame().loops.clear();
  computation.begin();
}

void Variables::adopt() {
  Compilation &compilation = computation.compilation;
  if (compilation.fault)
    errors_.badSteps(*std::exchange(compilation.fault, std::nullopt));
  for (auto &[local, content] : compilation.frame().scope) {
    if (content.state == Content::Unsettled) {
      // A `regrade` reads each cell, so a cell must be settled here, unless it is dead.
      if (!cellOf(content.since, {}))
        state_.set(body_.slotOf(local), {.kind = Slot::Data, .since = content.since});
      else if (const StepId next = ast_.flow.after(state_.step);
               next && body_.isLive(state_, body_.slotOf(local), next))
        errors_.badSteps(unsettled(ast_, ast_.steps[content.since].bound, {}));
    } else if (content.isData()) {
      bindData(content.since, content.sort, content.cellType);
    } else {
      bindKnown(content.since, content.known, content.cellType);
    }
  }
}

/// The enum of the name that a step binds, if that is or becomes a cell.
EnumId Variables::cellOf(StepId id, ast::TypeId cellType) {
  const Slot &slot = state_[body_.slotOf(ast_.steps[id].bound.id)];
  assert(slot.kind != Slot::Boxed && "to bind a cell names it");
  if (slot.kind == Slot::Channel)
    errors_.rebound(ast_.steps[id].bound);
  if (!cellType || isData(ast_, cellType, signature_.environment))
    return slot.members;
  const EnumId members = instances_.enumOf(cellType, signature_, "a cell");
  if (!members)
    throw DeadEnd();
  return members;
}

SortId Variables::sortOfMembers(EnumId members) const {
  const Enumeration &all = program_.enums[members];
  const Compilation &compilation = computation.compilation;
  if (all.size() == 2 && all.contains(compilation.boolean(false)) &&
      all.contains(compilation.boolean(true)))
    return Sorts::boolean;
  return all.listed.empty() ? Sorts::number : SortId();
}

void Variables::bindKnown(StepId id, Value value, ast::TypeId cellType) {
  const Step &step = ast_.steps[id];
  const EnumId members = cellOf(id, cellType);
  if (members && !program_.enums[members].contains(value))
    errors_.notAMember(step.value.empty() ? step.span : ast_.spanOf(step.value),
                       (step.value.empty() ? "this may bind " : "this is ") +
                           value.spell(program_.names),
                       fmt::format("the cell '{}'", ast_.spell(step.bound)), members);
  show(step.bound, {value});
  state_.set(body_.slotOf(step.bound.id),
             {members ? Slot::InHand : Slot::Plain, {}, members, id, value});
}

void Variables::bindData(StepId id, SortId sort, ast::TypeId cellType) {
  const Step &step = ast_.steps[id];
  const EnumId members = cellOf(id, cellType);
  if (members && sortOfMembers(members) != sort)
    errors_.wrongSort(step.span, describeSort(program_.data.sorts, sort) + " that is data",
                      fmt::format("the cell '{}' holds a member of '{}'", ast_.spell(step.bound),
                                  ast_.spell(program_.enums[members])),
                      "data needs no cell: leave out 'cell' and its enum");
  state_.set(body_.slotOf(step.bound.id),
             {members ? Slot::InHand : Slot::Data, {}, members, id, {}, sort});
}

void Variables::assign(StepId id, const Operand &value) {
  const Step &step = ast_.steps[id];
  const Slot &slot = state_[body_.slotOf(step.bound.id)];
  const EnumId members = cellOf(id, step.cellType);
  const bool becomesData =
      (step.cellType && isData(ast_, step.cellType, signature_.environment)) ||
      (search_.isUnderIf() &&
       (members ? sortOfMembers(members)
                : computation.compilation.sortOf(step.updates() ? Operand() : value)));
  if (!becomesData && !value.isData() && !step.updates() && slot.kind != Slot::Data && !slot.sort)
    return bindKnown(id, value.known, step.cellType);
  compile([&](PureSteps &steps) {
    computation.compilation.frame().conditions = becomesData ? 1 : 0;
    steps.assign(id, value);
    return true;
  });
}

void Variables::bind(StepId id, const Operand &value) {
  const Step &step = ast_.steps[id];
  if (value.isData() || step.updates() ||
      (step.cellType && isData(ast_, step.cellType, signature_.environment)))
    assign(id, value);
  else
    bindKnown(id, value.known, step.cellType);
}

/// `slot = value`, which like any assignment joins the running level.
void Variables::write(SlotId slot, const Operand &value, Span span) {
  Compilation &compilation = computation.compilation;
  computation.begin();
  const SortId sort = compilation.sortOf(value);
  compilation.assign(value, computation.describe(slot, sort, span).id, span);
  Slot now = state_[slot];
  now.kind = now.kind == Slot::InHand ? now.kind : Slot::Data;
  now.value = {};
  now.sort = sort;
  state_.set(slot, now);
}

void Variables::hold(SlotId slot, const Operand &value) {
  state_.set(slot, {.since = state_.step});
  write(slot, value, value.span);
}

SlotId Variables::slotFor(ast::Expr expr, const Operand &value, SlotId spare) {
  const Local *name = ast_.bareName(expr);
  const bool isVariable = name && name->id && value.isData();
  if (!isVariable)
    hold(spare, value);
  return isVariable ? body_.slotOf(name->id) : spare;
}

void Variables::makeData(IdRange<StepId> steps, bool evenCells) {
  unit_.budget.spend(steps.size());
  for (const Step &step : ast_.steps.slice(steps)) {
    if (!step.binds())
      continue;
    const SlotId id = body_.slotOf(step.bound.id);
    const Slot &slot = state_[id];
    const bool isKnown =
        slot.kind == Slot::Plain
            ? bool(computation.compilation.sortOf({slot.value}))
            : evenCells && slot.kind == Slot::InHand && !slot.sort && sortOfMembers(slot.members);
    if (isKnown && body_.isLive(state_, id, state_.step))
      write(id, {slot.value}, ast_.steps[state_.step].span);
  }
}

void Variables::show(const Word &name, const Operand &value) {
  if (!unit_.facts.values)
    return;
  if (value.isData())
    computation.probe(name, value);
  else if (std::set<Value> &values = (*unit_.facts.values)[name.span.begin];
           values.size() <= limits::shownValues)
    values.insert(value.known);
}

Name Variables::labelOf(Value value) const {
  return value.name ? value.name : program_.names.find(std::to_string(value.number));
}

Operand Variables::read(const Local &name) {
  const Slot &slot = state_[body_.slotOf(name.id)];
  assert(slot.kind != Slot::Boxed && "to read a cell names it");
  if (!slot.isValue())
    errors_.unavailable(name, false);
  if (slot.sort)
    return computation.operandIn(body_.slotOf(name.id));
  if (slot.kind == Slot::Data)
    return computation.compilation.fail(unsettled(ast_, name, slot.since));
  if (std::ranges::find(state_.read, name.name, &NamedValue::name) == state_.read.end())
    state_.read.push_back({name.name, slot.value});
  return {slot.value};
}

/// A variable that is never read again shows no value, since copies that differ in it were joined.
Content Variables::peek(ast::LocalId local) {
  const Slot &slot = state_[body_.slotOf(local)];
  if (!slot.isValue() || !body_.isLive(state_, body_.slotOf(local), state_.step))
    return {{},
            slot.kind == Slot::Data || slot.sort ? Content::Unsettled : Content::Unbound,
            slot.since};
  if (slot.sort)
    return {computation.operandIn(body_.slotOf(local)), Content::Bound, slot.since};
  return {{slot.value}, slot.kind == Slot::Data ? Content::Unsettled : Content::Bound, slot.since};
}

const Enumeration *Variables::membersOf(ast::TypeId type) {
  const EnumId members = instances_.enumOf(type, signature_, "'for'");
  return members ? &program_.enums[members] : nullptr;
}

void Variables::reached(StepId step) {
  if (const IdRange<StepId> own = ast_.stepsOf(proc_); own.contains(step))
    body_.reached[own.position(step)] = true;
}

} // namespace sintegrity::expand
