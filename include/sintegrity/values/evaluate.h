#pragma once

#include "sintegrity/ast/program.h"
#include "sintegrity/values/value.h"

#include <functional>

namespace sintegrity {

/// Thrown for an operation that has no result. `what` reads as "this `what`".
struct BadExpression {
  Span span;
  std::string what;
  std::string_view help;
};

class Evaluator {
public:
  using Reader = std::function<Value(const Ref<ast::LocalId> &)>;

  Evaluator(const ast::Program &ast, Names &names, Reader read)
      : ast_(ast), names_(names),
        read_(std::move(read)), false_{names.intern("false")}, true_{names.intern("true")} {}

  Value value(ast::Expr expr);
  bool condition(ast::Expr expr);
  int64_t bound(ast::Expr expr);

private:
  struct Operand {
    Value value;
    Span span;
  };
  void run(ast::Expr expr);
  Operand pop();
  Value leaf(const ast::Operation &operation) const;
  Value binary(const ast::Operation &operation, const Operand &left, const Operand &right) const;
  bool truth(const Operand &operand) const;
  int64_t number(const Operand &operand) const;

  const ast::Program &ast_;
  const Names &names_;
  Reader read_;
  Value false_;
  Value true_;
  std::vector<Operand> stack_;
};

} // namespace sintegrity
