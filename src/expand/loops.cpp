#include "loops.h"

namespace sintegrity::expand {

Loops::Way Loops::enter(StepId id) {
  const Step &step = ast_.steps[id];
  const ast::Loop &loop = ast_.loops[step.loop];
  const Range range =
      variables_.compile([&](PureSteps &steps) { return steps.evaluator.range(loop); });
  if (ast_.flow.isPure(id) && (!range.isKnown() || ast_.flow.breaks(step.blocks[0])) &&
      !cells_.namesBoxed(ast_.blocks[step.blocks[0]].steps)) {
    variables_.compile([&](PureSteps &steps) { return steps.forIn(id, range); });
    return Past;
  }
  const SlotId counter = counterOf(id);
  if (!range.isKnown()) {
    variables_.hold(counter, range.low);
    variables_.hold(counter.next(), range.high);
    return Inside;
  }
  const int64_t first = range.low.known.number;
  const int64_t last = range.high.known.number;
  search_.decide(id, first > last ? 0 : uint64_t(last) - uint64_t(first) + 1);
  if (first > last)
    return Past;
  state_.set(counter,
             {Slot::Counter,
              {},
              loop.members ? instances_.enumOf(loop.members, signature_, "'for'") : EnumId(),
              id,
              {{}, first}});
  state_.set(counter.next(), {Slot::Counter, {}, {}, id, {{}, last}});
  if (range.array.isData())
    variables_.hold(counter.next().next(), range.array);
  return Inside;
}

void Loops::leave(StepId loop) {
  for (size_t i = 0; ast_.steps[loop].loop && i < 3; ++i)
    state_.set(SlotId(counterOf(loop).index + i), {});
}

Loops::Way Loops::knownRound(StepId id, SlotId counter) {
  if (cells_.unboxesNamed(id))
    return Nowhere;
  Slot next = state_[counter];
  if (const SlotId array = counter.next().next(); state_[array].sort)
    variables_.bind(id, variables_.compile([&](PureSteps &steps) {
      return steps.evaluator.element({.array = variables_.computation.operandIn(array)},
                                     next.value.number);
    }));
  else
    variables_.bind(id,
                    {next.members ? program_.enums[next.members][next.value.number] : next.value});
  if (next.value == state_[counter.next()].value) {
    leave(ast_.flow.loopAround(id));
  } else {
    ++next.value.number;
    state_.set(counter, next);
  }
  return Inside;
}

/// A `for` whose bounds are data is a `while` over its counter.
Loops::Way Loops::dataRound(StepId id, SlotId counter) {
  const StepId loop = ast_.flow.loopAround(id);

  const Span span = ast_.steps[id].span;
  const auto own = [&](SlotId slot) { return variables_.computation.operandIn(slot); };
  const SlotId tested = counter.next().next();
  if (state_[tested].kind == Slot::Unbound) {
    if (calls_.repeat(id)) {
      variables_.hold(body_.spareSlot(), variables_.compile([&](PureSteps &steps) {
        return steps.evaluator.operators.binary(ast::Operation::AtMost, own(counter),
                                                own(counter.next()), span);
      }));
      data_.fork(id, ast_.steps[id].block,
                 variables_.computation.describe(body_.spareSlot(), Sorts::boolean,
                                                 ast_.steps[loop].span));
    }
    return Nowhere;
  }
  if (cells_.unboxesNamed(id))
    return Nowhere;
  state_.set(tested, {});
  variables_.bind(id, own(counter));

  const auto [next, last] = variables_.compile([&](PureSteps &steps) {
    return steps.evaluator.operators.advance(own(counter), own(counter.next()), span);
  });
  variables_.hold(counter, next);
  variables_.hold(counter.next(), last);
  return Inside;
}

/// With no array to hold, the third slot marks that this round's test is done.
void Loops::startRound(StepId loop) {
  state_.set(counterOf(loop).next().next(), {.kind = Slot::Counter, .since = loop});
}

Loops::Way Loops::round(StepId id) {
  const SlotId counter = counterOf(ast_.flow.loopAround(id));
  if (state_[counter].kind == Slot::Unbound)
    return Past;
  return state_[counter].kind == Slot::Counter ? knownRound(id, counter) : dataRound(id, counter);
}

} // namespace sintegrity::expand
