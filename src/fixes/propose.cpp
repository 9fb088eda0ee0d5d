#include "sintegrity/fixes/propose.h"

#include "proposers.h"

namespace sintegrity {

void proposeRepairs(Unit &unit) {
  CellProposer cells(unit);
  for (const Failure &failure : std::exchange(unit.facts.failures, {})) {
    if (failure.mismatch) {
      cells.propose(failure);
      proposeNamingCell(unit, failure);
    }
    proposeRegrade(unit, failure);
    failure.mismatch ? proposeMessages(unit, failure) : proposeLaterSend(unit, failure);
  }
}

} // namespace sintegrity
