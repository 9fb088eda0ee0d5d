#pragma once

#include "calls.h"

namespace sintegrity::expand {

/// Takes a copy round a `for`. A loop has three hidden slots: its next value, or that one's
/// position in the enum or array; its last; and its array.
class Loops {
  Budget &budget_;
  const ast::Program &ast_;
  Program &program_;
  Instances &instances_;
  Signature &signature_;
  Body &body_;
  SlotTable &state_;

public:
  Loops(const Walk &walk, Search &search, Variables &variables, Cells &cells, DataSteps &data,
        Calls &calls)
      : budget_(walk.unit.budget), ast_(walk.unit.ast), program_(walk.unit.program),
        instances_(walk.instances), signature_(*walk.instance.signature), body_(walk.body),
        state_(walk.state), search_(search), variables_(variables), cells_(cells), data_(data),
        calls_(calls) {}

  /// Where the copy goes on.
  enum Way : uint8_t { Inside, Past, Nowhere };

  Way enter(StepId id);
  /// `Inside` means that the round's variable is bound.
  Way round(StepId id);
  /// After the test of bounds that are data.
  void startRound(StepId loop);
  void leave(StepId loop);
  /// Adds the next element of `[e for ...]`.
  void collect(StepId id);

private:
  SlotId counterOf(StepId loop) const {
    return body_.slotOf(ast_.loops[ast_.steps[loop].loop].counter);
  }
  Operand dataIn(SlotId slot) { return variables_.computation.operandIn(slot); }
  void test(StepId id, SlotId counter);
  Operand element(SlotId counter);
  void advance(StepId id, SlotId counter);
  void giveUpIfHopeless(StepId loop, uint64_t roundsLeft);

  Search &search_;
  Variables &variables_;
  Cells &cells_;
  DataSteps &data_;
  Calls &calls_;
  uint64_t hopelessRounds_ = 0;
};

} // namespace sintegrity::expand
