// The premises that our rules for data add to `ifc`. Those without a premise only give levels, in
// data_flow.cpp.
#include "prover.h"

namespace sintegrity::kernel {

bool checkData(const Core &core, Judgments &judgments, Prover &prover, ActionId id) {
  const Action &action = core.actions[id];
  const Flow &flow = *judgments.flow;
  const std::span<const DatumId> operands = judgments.data.operandsOf(id);
  // Data-Send: d ⊔ L(v) ⊑ p ⊔ e. Where p is c, the premise of `select` has covered d.
  if (action.selects())
    return prover.holds(SecurityFailure::DataSend,
                        prover.below(flow.levels[operands[0]], flow.messageLevel(id))) &&
           (!flow.ownLevels.contains(id) ||
            prover.holds(SecurityFailure::DataSendUnderSecret,
                         prover.below(flow.before[id].confidentiality, flow.messageLevel(id))));
  // Data-Pass: L(v) ⊑ c, for each data parameter at [c]. An expression has joined the running
  // level.
  for (size_t i = 0; action.calls() && i < operands.size(); ++i) {
    const Security wanted = judgments.logic->securities.under(
        core.calls[action.call], core.callee(action).data[i].label.confidentiality);
    if (!prover.holds(SecurityFailure::DataPass, prover.below(flow.levels[operands[i]], wanted), i))
      return false;
  }
  return true;
}

} // namespace sintegrity::kernel
