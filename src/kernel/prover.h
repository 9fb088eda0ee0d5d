#pragma once

#include "sintegrity/kernel/kernel.h"

namespace sintegrity::kernel {

/// Checks the security premises of one process, and keeps those that fail.
class Prover {
public:
  Prover(const Core &core, Judgments &judgments, ProcId id)
      : theory_(*judgments.logic->in(core.procs[id].theory.id)) {}

  /// Premises from now on are about this action, and are also written to `record`, if not null.
  void enter(ActionId action, std::vector<CheckedPremise> *record) {
    action_ = action;
    record_ = record;
  }
  /// Records a premise that was decided elsewhere.
  bool assume(CheckedPremise::Kind kind, bool holds);
  /// Whether nothing is unproved. If something is, that is a failure.
  bool holds(SecurityFailure::Premise premise, Unproved unproved, size_t position = 0);

  Unproved below(Security lower, Security upper);
  Unproved below(Grade lower, Grade upper);
  Unproved equal(Grade a, Grade b);
  /// The halves of `a = b` that do not hold. It records no premise.
  Unproved unequal(Security a, Security b);

  std::vector<SecurityFailure> failures;

private:
  /// Whether it fails.
  bool require(Unproved &unproved, Security lower, Security upper);
  bool requireEqual(Unproved &unproved, Security a, Security b);
  Unproved record(Unproved unproved, Grade left, CheckedPremise::Kind kind, Grade right);

  Entailment &theory_;
  ActionId action_;
  std::vector<CheckedPremise> *record_ = nullptr;
};

/// The premises that our rules for data add to an action. Whether they hold.
bool checkData(const Core &core, Judgments &judgments, Prover &prover, ActionId id);

} // namespace sintegrity::kernel
