#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// The parts of a premise that do not hold. Empty if it holds.
struct Unproved : std::vector<Inequality> {
  /// Of a premise about two labels, the halves that fail.
  bool confidentiality = false;
  bool integrity = false;
};

/// Checks the security premises of one process, and explains those that fail.
class Prover {
public:
  Prover(Unit &unit, const Proc &proc);

  /// Premises from now on are also written to `record`, if not null.
  void recordIn(std::vector<CheckedPremise> *record) { record_ = record; }
  /// Records a premise that was decided elsewhere.
  bool assume(CheckedPremise::Kind kind, bool holds);

  Unproved below(Security lower, Security upper);
  Unproved below(Grade lower, Grade upper);
  Unproved equal(Grade a, Grade b);
  /// The halves of `a = b` that do not hold. It records no premise.
  Unproved unequal(Security a, Security b);

  /// Reports a failed premise, with the relation that it needs and, if the theory could state
  /// that, the fix. Null if the process already has this error.
  template <class... Arguments>
  Diagnostic *report(const Unproved &unproved, const Code &code, Span span,
                     const Arguments &...arguments) {
    Diagnostic *error = unit_.diagnostics.reportOnce(proc_.extent, code, span, arguments...);
    if (error)
      explain(*error, unproved);
    return error;
  }

private:
  /// Whether it fails.
  bool require(Unproved &unproved, Security lower, Security upper);
  bool requireEqual(Unproved &unproved, Security a, Security b);
  Unproved record(Unproved unproved, Grade left, CheckedPremise::Kind kind, Grade right);
  void explain(Diagnostic &error, const Unproved &unproved) const;

  Unit &unit_;
  const Proc &proc_;
  const Securities &securities_;
  Entailment &theory_;
  std::vector<CheckedPremise> *record_ = nullptr;
};

} // namespace sintegrity
