#include "loops.h"

#include "costs.h"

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
  if (step.isImplicit) {
    const int64_t length = variables_.compile(
        [&](PureSteps &steps) { return steps.evaluator.lengthOf(range, step.span); });
    state_.set(SlotId(counter.index + 3), {.kind = Slot::Counter, .since = id});
    state_.set(SlotId(counter.index + 4),
               {.kind = Slot::Counter, .since = id, .value = {{}, length}});
  }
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

void Loops::collect(StepId id) {
  const SlotId filled(counterOf(ast_.flow.loopAround(id)).index + 3);
  Slot next = state_[filled];
  const int64_t length = state_[filled.next()].value.number;
  const Operand element = variables_.evaluate(ast_.steps[id].value);
  variables_.compile(
      [&](PureSteps &steps) { return steps.collect(id, element, next.value.number, length); });
  const bool isFull = ++next.value.number == length;
  state_.set(filled, isFull ? Slot() : next);
  if (isFull)
    state_.set(filled.next(), {});
}

void Loops::leave(StepId loop) {
  for (size_t i = 0; ast_.steps[loop].loop && i < 3; ++i)
    state_.set(SlotId(counterOf(loop).index + i), {});
}

/// With no array to hold, the third slot marks that this round's test is done.
void Loops::startRound(StepId loop) {
  state_.set(counterOf(loop).next().next(), {.kind = Slot::Counter, .since = loop});
}

/// A `for` whose bounds are data is a `while` over its counter, so each round starts with a test.
void Loops::test(StepId id, SlotId counter) {
  if (!calls_.repeat(id))
    return;
  variables_.hold(body_.spareSlot(), variables_.compile([&](PureSteps &steps) {
    return steps.evaluator.operators.binary(ast::Operation::AtMost, dataIn(counter),
                                            dataIn(counter.next()), ast_.steps[id].span);
  }));
  data_.fork(
      id, ast_.steps[id].block,
      variables_.computation.describe(body_.spareSlot(), Sorts::boolean, ast_.steps[id].span));
}

Operand Loops::element(SlotId counter) {
  const Slot &next = state_[counter];
  if (next.kind != Slot::Counter)
    return dataIn(counter);
  const SlotId array = counter.next().next();
  return variables_.compile([&](PureSteps &steps) {
    return steps.evaluator.element({next.members ? &program_.enums[next.members] : nullptr,
                                    state_[array].sort ? dataIn(array) : Operand()},
                                   next.value.number);
  });
}

/// A pure loop with no `break` takes all its rounds, so the budget need not be used up to show that
/// they are too many. The first rounds are taken, since an error in one of them says more.
void Loops::giveUpIfHopeless(StepId loop, uint64_t roundsLeft) {
  constexpr uint64_t firstRounds = 100'000;
  if (roundsLeft > budget_.total() / cost::step && ast_.flow.isPure(ast_.steps[loop].blocks[0]) &&
      ++hopelessRounds_ > firstRounds)
    budget_.spend(budget_.total());
}

void Loops::advance(StepId id, SlotId counter) {
  if (Slot next = state_[counter]; next.kind != Slot::Counter) {
    state_.set(counter.next().next(), {});
    const auto [low, high] = variables_.compile([&](PureSteps &steps) {
      return steps.evaluator.operators.advance(dataIn(counter), dataIn(counter.next()),
                                               ast_.steps[id].span);
    });
    variables_.hold(counter, low);
    variables_.hold(counter.next(), high);
  } else if (next.value == state_[counter.next()].value) {
    leave(ast_.flow.loopAround(id));
  } else {
    giveUpIfHopeless(ast_.flow.loopAround(id),
                     uint64_t(state_[counter.next()].value.number) - uint64_t(next.value.number));
    ++next.value.number;
    state_.set(counter, next);
  }
}

Loops::Way Loops::round(StepId id) {
  const SlotId counter = counterOf(ast_.flow.loopAround(id));
  if (state_[counter].kind == Slot::Unbound)
    return Past;
  if (state_[counter].kind != Slot::Counter &&
      state_[counter.next().next()].kind == Slot::Unbound) {
    test(id, counter);
    return Nowhere;
  }
  if (cells_.unboxesNamed(id))
    return Nowhere;
  variables_.bind(id, element(counter));
  advance(id, counter);
  return Inside;
}

} // namespace sintegrity::expand
