#pragma once

#include "copy_errors.h"

namespace sintegrity::expand {

/// Binds the values of a copy, and evaluates its expressions.
class Variables : Walk {
public:
  Variables(const Walk &walk, CopyErrors &errors)
      : Walk(walk), errors_(errors),
        evaluator_(ast, program.names, [this](const Local &name) { return read(name); }) {}

  void bind(StepId id, Value value);
  void show(const Word &name, Value value);
  Value evaluate(ast::Expr expr);
  bool condition(ast::Expr expr);
  int64_t bound(ast::Expr expr);
  /// None for a number that is no label anywhere.
  Name labelOf(Value value) const;

private:
  Value read(const Local &name);

  CopyErrors &errors_;
  KnownEvaluator evaluator_;
};

} // namespace sintegrity::expand
