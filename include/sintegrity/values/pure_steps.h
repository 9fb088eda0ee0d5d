#pragma once

#include "sintegrity/values/evaluator.h"

#include <functional>

namespace sintegrity {

/// Compiles assignments, and the `if`s, `for`s and functions that have nothing else. What the
/// steps bind is left in the frame's scope.
class PureSteps {
public:
  explicit PureSteps(Compilation &compilation) : evaluator(compilation, *this), in_(compilation) {}

  /// The rest of an assignment or a receive, whose right side is `value`.
  void assign(ast::StepId id, Operand value);

  /// A Collect: one element of an array whose rounds have actions. Gives the array.
  Operand collect(ast::StepId id, const Operand &element, int64_t position, int64_t length);
  /// An `if` from `block` on, whose `condition` is data. Each gives whether any way goes on.
  bool fork(ast::StepId id, ast::BlockId block, const Operand &condition);
  bool forIn(ast::StepId id, Range range);

  /// The rounds of a `for`, as a step or in an array: one after another where the bounds are known,
  /// and else as a loop of the code. `round` gets what it binds and how many are known to follow,
  /// and gives whether it reaches its end. So does this.
  bool rounds(Range range, Span span, const std::function<bool(const Operand &, uint64_t)> &round);
  Operand call(const ast::Proc &function, std::vector<Operand> arguments, Span span);

  Evaluator evaluator;

private:
  Content lookUp(const Contents &scope, ast::LocalId local);
  bool isGuarded() const;

  void set(ast::StepId id, const Operand &value, bool asData);
  void settle(ast::StepId binder);
  void settleAll(IdRange<ast::StepId> steps);
  Contents merge(const Contents &a, const Contents &b);

  bool sequence(ast::StepId first);
  bool step(ast::StepId id);
  bool ifElse(ast::StepId id, ast::BlockId first);

  void leaveLoop();
  void leaveFunction(const ast::Step &step);
  Operand fieldsAlong(Operand whole, std::span<const ast::Expr> path);

  Compilation &in_;
};

} // namespace sintegrity
