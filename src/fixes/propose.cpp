#include "sintegrity/fixes/propose.h"

#include "proposers.h"
#include "sintegrity/errors/divergence.h"

namespace sintegrity {

void proposeRepairs(Unit &unit) {
  for (Diagnostic &error : unit.diagnostics.all())
    if (error.code == &code::unknownFunction && error.proposals.empty())
      proposeForUnknownFunction(unit, error);
    else if (error.code == &code::limitExceeded && error.pass >= Pass::Unfold &&
             error.proposals.empty() && unit.lowered())
      proposeData(unit, error);
  if (unit.facts.failures.empty())
    return;
  const bool hasCells = std::ranges::any_of(
      unit.program.actions, [&](const Action &action) { return unit.program.movesCell(action); });
  CellProposer cells(unit);
  for (const Failure &failure : std::exchange(unit.facts.failures, {})) {
    if (hasCells || (failure.mismatch && keptValuesAt(unit.program, *failure.mismatch)))
      proposeData(unit, *failure.error);
    if (failure.mismatch) {
      cells.propose(failure);
      proposeNamingCell(unit, failure);
    }
    if (!failure.isOwnSecret)
      proposeRegrade(unit, failure);
    failure.mismatch ? proposeMessages(unit, failure) : proposeLaterSend(unit, failure);
  }
}

} // namespace sintegrity
