#pragma once

#include "sintegrity/values/operators.h"

namespace sintegrity {

class PureSteps;

/// What a `for` goes over: an enum, an array, or else the numbers from `low` to `high`. For the
/// first two, those are the known positions.
struct Range {
  const Enumeration *members = nullptr;
  Operand array;
  Operand low;
  Operand high;

  bool isKnown() const { return !low.isData() && !high.isData(); }
};

/// Evaluates expressions, with a stack of its own, since a chain of operators may be long.
class Evaluator {
public:
  Evaluator(Compilation &compilation, PureSteps &steps)
      : operators(compilation), in_(compilation), steps_(steps) {}

  Operand evaluate(ast::Expr expr);
  Operand read(const Ref<ast::LocalId> &name);
  Range range(const ast::Loop &loop);
  /// Of an array with an element for each round.
  int64_t lengthOf(const Range &over, Span span);
  /// What one round of a known range binds.
  Operand element(const Range &range, int64_t position);

  Operators operators;

private:
  /// The operations of an `&&` or `||` that comes to `value`, whatever its left operand is.
  struct Guard {
    ast::OperationId first;
    ast::OperationId last;
    Value value;
  };

  std::optional<Guard> guardOf(ast::Expr expr, ast::OperationId failed);
  ast::OperationId apply(ast::OperationId id);
  ast::OperationId shortCircuit(ast::OperationId id);
  ast::OperationId conditional(ast::OperationId id);

  Operand call(const ast::Operation &operation);
  Operand record(const ast::Operation &operation);
  Operand named(const Ref<ast::LocalId> &name);
  Operand comprehension(const ast::Compound &each, Span span);
  Operand pop();

  Compilation &in_;
  PureSteps &steps_;
  std::vector<Operand> stack_;
};

} // namespace sintegrity
