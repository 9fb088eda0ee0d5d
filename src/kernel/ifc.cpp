// The security premises of the typing rules, which the paper prints in red. The receiving rules
// have none: they raise the running level, which is in the flow.
#include "prover.h"

namespace sintegrity::kernel {
namespace {

class FlowChecker {
public:
  using enum SecurityFailure::Premise;

  FlowChecker(const Core &core, Judgments &judgments, ProcId id)
      : core_(core), judgments_(judgments), flow_(*judgments.flow),
        securities_(judgments.logic->securities), proc_(core.procs[id]),
        prover_(core, judgments, id), headerRejected_(judgments.badHeaders.contains(id)) {}

  std::vector<SecurityFailure> check() {
    std::set<ActionId> failed;
    for (const ActionId id : proc_.actions)
      if (const Action &action = enter(id); !holds(action))
        failed.insert(action.kind == Action::Forward && action.tail ? action.previous : id);
    for (const ActionId id : proc_.actions)
      if (!judgments_.data.operandsOf(id).empty() && !failed.contains(id)) {
        enter(id);
        checkData(core_, judgments_, prover_, id);
      }
    return std::move(prover_.failures);
  }

private:
  const Action &enter(ActionId id) {
    prover_.enter(current_ = id, judgments_.proofs ? &judgments_.proofs->ofAction[id] : nullptr);
    return core_.actions[id];
  }

  bool holds(const Action &action) {
    switch (action.kind) {
    case Action::Select:
    case Action::Release: return select(action);
    case Action::Send: return send(action);
    case Action::Forward: return forward(action);
    case Action::Spawn:
    case Action::Regrade: return spawnHeld_ = spawn(action);
    default: return true;
    }
  }

  /// ⊕R₁, ⊕R₂, &L₁, &L₂
  bool select(const Action &action) { return maySend(action) && labelKeepsProtocol(action); }

  /// ⊗R, ⊸L
  bool send(const Action &action) {
    return maySend(action) &&
           prover_.holds(CarrierLabel, prover_.equal(label(action.given), label(action.channel)));
  }

  /// Fwd. A tail call that has failed does not fail a second time.
  bool forward(const Action &action) {
    return (action.tail && !spawnHeld_) ||
           prover_.holds(ForwardLabel, prover_.equal(label(action.given), label(action.channel)));
  }

  /// Spawn
  bool spawn(const Action &action) {
    const Call &call = core_.calls[action.call];
    const Proc &callee = core_.callee(action);
    return satisfiesTheory(call, callee) && argumentsFit(call, callee) &&
           childBelowParent(action) && regradesWithinIntegrity(call, callee);
  }

  Grade label(ChannelId channel) const { return flow_.label[channel]; }

  /// ⟨d,f⟩ ⊑ ⟨c,e⟩
  bool maySend(const Action &action) {
    // On the provided channel, a failure of Σ₃ would only be repeated.
    return (headerRejected_ && action.channel == proc_.provided().channel) ||
           prover_.holds(MaySend, prover_.below(flow_.before[current_], label(action.channel)));
  }

  /// c = e, or all continuation types are equal
  bool labelKeepsProtocol(const Action &action) {
    const Grade channel = label(action.channel);
    const Unproved unproved = prover_.unequal(channel.confidentiality, channel.integrity);
    if (unproved.empty())
      return prover_.assume(CheckedPremise::PublicLabel, true);
    return prover_.assume(CheckedPremise::UniformChoice,
                          judgments_.types->isUniform(judgments_.typing->type[current_])) ||
           prover_.holds(LabelKeepsProtocol, unproved);
  }

  /// Ψ ⊩ γ : Ψ′
  bool satisfiesTheory(const Call &call, const Proc &callee) {
    if (call.terms.empty() && callee.theory.id == proc_.theory.id)
      return prover_.assume(CheckedPremise::Identity, true);
    const std::vector<Relation> &relations = core_.theories[callee.theory.id].relations;
    for (size_t i = 0; i < relations.size(); ++i)
      if (!prover_.holds(SatisfiesTheory,
                         prover_.below(securities_.under(call, relations[i].lower),
                                       securities_.under(call, relations[i].upper)),
                         i))
        return false;
    return true;
  }

  /// γ(Δ′) = Δ
  bool argumentsFit(const Call &call, const Proc &callee) {
    for (size_t i = 0; i < call.arguments.size(); ++i)
      if (!prover_.holds(ArgumentLabel,
                         prover_.equal(label(core_.argumentsOf(call)[i].id),
                                       securities_.under(call, callee.used()[i].label)),
                         i))
        return false;
    return true;
  }

  /// ⟨γψ,γω⟩ ⊑ ⟨c,e⟩
  bool childBelowParent(const Action &action) {
    return prover_.holds(ChildBelowParent,
                         prover_.below(label(action.bound), label(proc_.provided().channel)));
  }

  /// f ⊑ γψ₀ and f ⊑ γω₀
  bool regradesWithinIntegrity(const Call &call, const Proc &callee) {
    const Security integrity = flow_.before[current_].integrity;
    return prover_.holds(
        RegradesWithinIntegrity,
        prover_.below(Grade{integrity, integrity}, securities_.under(call, callee.start)));
  }

  const Core &core_;
  Judgments &judgments_;
  const Flow &flow_;
  Securities &securities_;
  const Proc &proc_;
  Prover prover_;
  bool headerRejected_;
  ActionId current_;
  bool spawnHeld_ = true;
};

} // namespace

std::vector<SecurityFailure> checkFlow(const Core &core, Judgments &judgments, ProcId id) {
  std::vector<SecurityFailure> failures = FlowChecker(core, judgments, id).check();
  if (failures.empty())
    judgments.approve(id, Pass::Ifc);
  return failures;
}

} // namespace sintegrity::kernel
