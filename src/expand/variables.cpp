#include "variables.h"

#include "costs.h"

namespace sintegrity::expand {

void Variables::bind(StepId id, Value value) {
  const Step &step = ast.steps[id];
  const SlotId slot = slotOf(step.bound.id);
  assert(state[slot].kind != Slot::Boxed && "to bind a cell names it");
  if (state[slot].kind == Slot::Channel)
    errors_.rebound(step.bound);
  const EnumId members =
      step.cellType ? instances.enumOf(step.cellType, signature, "a cell") : state[slot].members;
  if (step.cellType && !members)
    throw DeadEnd();
  if (members && !program.enums[members].contains(value))
    errors_.notAMember(step.value.empty() ? step.span : ast.spanOf(step.value),
                       (step.value.empty() ? "this may bind " : "this is ") +
                           value.spell(program.names),
                       fmt::format("the cell '{}'", ast.spell(step.bound)), members);
  show(step.bound, value);
  state.set(slot, {members ? Slot::InHand : Slot::Plain, {}, members, id, value});
}

void Variables::show(const Word &name, Value value) {
  if (!unit.facts.values)
    return;
  if (std::set<Value> &values = (*unit.facts.values)[name.span.begin];
      values.size() <= limits::shownValues)
    values.insert(value);
}

Value Variables::evaluate(ast::Expr expr) {
  unit.budget.spend(cost::operation * expr.size());
  const std::optional<Value> value = evaluator_.value(expr);
  if (!value)
    errors_.badExpression(evaluator_.fault());
  return *value;
}

bool Variables::condition(ast::Expr expr) {
  unit.budget.spend(cost::operation * expr.size());
  const std::optional<bool> holds = evaluator_.condition(expr);
  if (!holds)
    errors_.badExpression(evaluator_.fault());
  return *holds;
}

int64_t Variables::bound(ast::Expr expr) {
  unit.budget.spend(cost::operation * expr.size());
  const std::optional<int64_t> number = evaluator_.bound(expr);
  if (!number)
    errors_.badExpression(evaluator_.fault());
  return *number;
}

Name Variables::labelOf(Value value) const {
  return value.name ? value.name : program.names.find(std::to_string(value.number));
}

Value Variables::read(const Local &name) {
  const Slot &slot = state[slotOf(name.id)];
  assert(slot.kind != Slot::Boxed && "to read a cell names it");
  if (!slot.isValue())
    errors_.unavailable(name, false);
  if (std::ranges::find(state.read, name.name, &NamedValue::name) == state.read.end())
    state.read.push_back({name.name, slot.value});
  show(name, slot.value);
  return slot.value;
}

} // namespace sintegrity::expand
