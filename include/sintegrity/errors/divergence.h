// Why two paths through a body differ, in the terms of the text. The user may have written an `if`,
// and never seen the case that the rules judge.
#pragma once

#include "sintegrity/analysis/mismatch.h"
#include "sintegrity/support/diagnostics.h"

#include <array>
#include <optional>

namespace sintegrity {

struct Divergence {
  /// The `case`, `if` or `for`; or else the step that receives the value on which they differ.
  ast::StepId step;
  /// For each path: `after 'a'`, or `with v = 0`.
  std::array<std::string, 2> when;
  /// Where the first path takes its own way, and the branch of a `case` that it takes.
  Span span;
  ast::BlockId branch;
};

/// Each path starts in a branch of the case.
Divergence divergenceOf(const Program &program, ActionId caseAction,
                        const std::array<ActionPath, 2> &paths);
Divergence divergenceAt(const Program &program, const Mismatch &mismatch);

/// An `if` inside the branches that part at `fork`, whose actions one of the paths skips.
std::optional<Note> skippedIf(const Program &program, const Mismatch &mismatch, ast::StepId fork);

/// Plain values that two branches carry past a `regrade` or into a call, and that differ there.
struct KeptValues {
  /// The process that has these names: for a call, the callee.
  ast::ProcId owner;
  bool pastCall;
  Span span;
  std::array<std::vector<NamedValue>, 2> values;
};
std::optional<KeptValues> keptValuesAt(const Program &program, const Mismatch &mismatch);

/// The `regrade` or call for which an action boxes a cell; any other action stands for itself.
ActionId pastBoxing(const Program &program, ActionId action);

/// If every branch around a send of a fixed label has that same step: those steps. Else empty.
std::vector<ast::StepId> sameSendInEachBranch(const ast::Program &ast, ast::StepId send);

} // namespace sintegrity
