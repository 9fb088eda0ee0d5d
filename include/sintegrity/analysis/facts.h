// The side tables in which passes leave what they learn, for later passes and for the tools.
#pragma once

#include "sintegrity/analysis/mismatch.h"
#include "sintegrity/kernel/judgments.h"
#include "sintegrity/support/diagnostics.h"

#include <set>

namespace sintegrity {

/// What a security error is about, for those who would repair it.
struct Failure {
  Diagnostic *error;
  ProcId proc;
  /// The action that breaks a rule. For branches out of step, their case.
  ActionId action;
  std::optional<Mismatch> mismatch;
  /// Where a cell or data becomes secret only through the running level, so a `regrade` before it
  /// may help.
  ActionId taints;
  /// The data is secret whatever the running level is, so no `regrade` can help.
  bool isOwnSecret = false;
};

/// The kernel's judgments, and what the errors and the editor add to them.
struct Facts : Judgments {
  /// The actions that `ifc` rejected, and the receives that it named as the cause.
  std::set<ActionId> blamed;
  std::vector<Failure> failures;

  /// On request: what the name at each offset stands for in any copy, up to `limits::shownValues`.
  std::optional<std::map<uint32_t, std::set<Value>>> values;
};

} // namespace sintegrity
