#pragma once

#include "sintegrity/ast/program.h"
#include "sintegrity/values/value.h"

#include <functional>
#include <optional>

namespace sintegrity {

/// Why an operation has no result. `what` reads as "this `what`".
struct BadExpression {
  Span span;
  std::string what;
  std::string_view help;
};

class KnownEvaluator {
public:
  using Reader = std::function<Value(const Ref<ast::LocalId> &)>;

  KnownEvaluator(const ast::Program &ast, Names &names, Reader read)
      : ast_(ast), names_(names),
        read_(std::move(read)), false_{names.intern("false")}, true_{names.intern("true")} {}

  /// Each gives none for a bad expression, and `fault` then says why.
  std::optional<Value> value(ast::Expr expr);
  std::optional<bool> condition(ast::Expr expr);
  std::optional<int64_t> bound(ast::Expr expr);

  const BadExpression &fault() const { return *fault_; }

private:
  struct Operand {
    Value value;
    Span span;
  };
  Operand run(ast::Expr expr);
  void fail(Span span, std::string what, std::string_view help);
  void overflow(Span span);
  int64_t compute(const ast::Operation &operation, int64_t left, int64_t right);
  template <class Result> std::optional<Result> unlessBad(Result result) const {
    return fault_ ? std::nullopt : std::optional(result);
  }
  Operand pop();
  Value leaf(const ast::Operation &operation) const;
  Value binary(const ast::Operation &operation, const Operand &left, const Operand &right);
  bool truth(const Operand &operand);
  int64_t number(const Operand &operand);

  const ast::Program &ast_;
  const Names &names_;
  Reader read_;
  Value false_;
  Value true_;
  std::vector<Operand> stack_;
  std::optional<BadExpression> fault_;
};

} // namespace sintegrity
