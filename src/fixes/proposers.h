// Each kind of repair for a security error. They only propose; the gate confirms.
#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// Puts a `regrade` between a secret and what may not depend on it, or moves a later one there.
void proposeRegrade(const Unit &unit, const Failure &failure);
/// Moves a send that every branch has behind a `regrade`.
void proposeLaterSend(const Unit &unit, const Failure &failure);
/// Gives a branch the sends and receives that another has.
void proposeMessages(const Unit &unit, const Failure &failure);
/// Names a cell before a case in which only some branches do.
void proposeNamingCell(const Unit &unit, const Failure &failure);

/// Makes enums of numbers, or the uses of `bool`, data.
void proposeData(const Unit &unit, Diagnostic &error);
/// Rewrites `range(a, b)` and `not (e)`, which parse as calls.
void proposeForUnknownFunction(const Unit &unit, Diagnostic &error);

/// Makes a secret value a cell.
class CellProposer {
public:
  explicit CellProposer(const Unit &unit) : unit_(unit), ast_(unit.ast) {}
  void propose(const Failure &failure);

private:
  /// An enum that a cell may have. One that is new has a `definition`.
  struct Members {
    std::string name;
    std::string definition;
  };
  std::vector<const ast::Step *> declaringSteps(const ast::Proc &proc, Name name) const;
  std::set<Value> valuesOf(const ast::Proc &proc, Name name);
  std::vector<Members> enumsFor(const ast::Proc &proc, Name name);
  Members newEnum(Name name, const std::set<Value> &values) const;

  const Unit &unit_;
  const ast::Program &ast_;
  /// The same text, checked so as to record its values.
  std::unique_ptr<Unit> evaluated_;
};

/// Adds a definition after the last type.
Edit additionToTypes(const Unit &unit, const std::string &definition);

inline Edit insertionBefore(const Source &source, Span step, const std::string &steps) {
  return {{step.begin, step.begin}, steps + ";" + source.separatorBefore(step.begin)};
}

} // namespace sintegrity
