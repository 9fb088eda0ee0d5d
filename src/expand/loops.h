#pragma once

#include "calls.h"

namespace sintegrity::expand {

/// Takes a copy round a `for`. A loop has three hidden slots: its next value, or that one's
/// position in the enum or array; its last; and its array.
class Loops : Walk {
public:
  Loops(const Walk &walk, Search &search, Variables &variables, Cells &cells, DataSteps &data,
        Calls &calls)
      : Walk(walk), search_(search), variables_(variables), cells_(cells), data_(data),
        calls_(calls) {}

  /// Where the copy goes on.
  enum Way : uint8_t { Inside, Past, Nowhere };

  Way enter(StepId id);
  /// `Inside` means that the round's variable is bound.
  Way round(StepId id);
  /// After the test of bounds that are data.
  void startRound(StepId loop);
  void leave(StepId loop);

private:
  SlotId counterOf(StepId loop) const { return slotOf(ast.loops[ast.steps[loop].loop].counter); }
  Way knownRound(StepId id, SlotId counter);
  Way dataRound(StepId id, SlotId counter);

  Search &search_;
  Variables &variables_;
  Cells &cells_;
  DataSteps &data_;
  Calls &calls_;
};

} // namespace sintegrity::expand
