// Σ₃ on a header, and the theory of the process that `exec` starts.
#include "prover.h"

namespace sintegrity::kernel {

std::vector<SecurityFailure> checkHeader(const Core &core, Judgments &judgments, ProcId id) {
  const Proc &proc = core.procs[id];
  const Securities &securities = judgments.logic->securities;
  Prover prover(core, judgments, id);
  if (judgments.proofs)
    prover.enter({}, &(judgments.proofs->ofHeader[id] = {}));
  const Grade provided = securities.of(proc.provided().label);
  for (size_t slot = 0; slot < proc.slots(); ++slot) {
    const Grade label = securities.of(proc.label(slot));
    if (!label || !provided)
      return {};
    // For all but data, eᵢ ⊑ cᵢ and ⟨cᵢ,eᵢ⟩ ⊑ ⟨c,e⟩.
    if (slot <= proc.startSlot() &&
        prover.holds(SecurityFailure::LabelWellFormed,
                     prover.below(label.integrity, label.confidentiality), slot) &&
        slot > 0)
      prover.holds(SecurityFailure::BelowProvided, prover.below(label, provided), slot);
  }
  if (prover.failures.empty())
    judgments.approve(id, Pass::Signature);
  else
    judgments.badHeaders.insert(id);
  return std::move(prover.failures);
}

std::optional<SecurityFailure> checkExec(const Core &core, Judgments &judgments) {
  const Call &exec = core.calls[core.main];
  Logic &logic = *judgments.logic;
  const std::vector<Relation> &relations = core.theories[core.mainProc().theory.id].relations;
  for (size_t i = 0; i < relations.size(); ++i) {
    const Inequality wanted{logic.securities.under(exec, relations[i].lower),
                            logic.securities.under(exec, relations[i].upper)};
    if (wanted.lower && wanted.upper &&
        !logic.lattice.below(logic.securities[wanted.lower].level,
                             logic.securities[wanted.upper].level))
      return SecurityFailure{SecurityFailure::ExecSatisfiesTheory, {{wanted}}, {}, i};
  }
  return std::nullopt;
}

} // namespace sintegrity::kernel
