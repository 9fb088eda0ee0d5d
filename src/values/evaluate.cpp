#include "sintegrity/values/evaluate.h"
#include "sintegrity/support/text.h"
#include "sintegrity/values/arithmetic.h"

#include <fmt/format.h>

namespace sintegrity {

using ast::Operation;

/// Keeps the first fault.
void KnownEvaluator::fail(Span span, std::string what, std::string_view help) {
  if (!fault_)
    fault_ = {span, std::move(what), help};
}

void KnownEvaluator::overflow(Span span) {
  fail(span, "is beyond 64 bits", "keep numbers small, for example with '%'");
}

int64_t KnownEvaluator::compute(const Operation &operation, int64_t left, int64_t right) {
  using namespace arithmetic;
  const Operation::Kind kind = operation.kind;
  const Result result = kind == Operation::Add        ? add(left, right)
                        : kind == Operation::Subtract ? subtract(left, right)
                        : kind == Operation::Multiply ? multiply(left, right)
                        : kind == Operation::Divide   ? divide(left, right)
                                                      : arithmetic::remainder(left, right);
  if (result.inexact && right == 0)
    fail(operation.word.span, "divides by zero",
         "each copy knows its values, so an 'if' can rule this one out");
  else if (result.inexact)
    overflow(operation.word.span);
  return result.value;
}

bool KnownEvaluator::truth(const Operand &operand) {
  if (operand.value != true_ && operand.value != false_)
    fail(operand.span,
         fmt::format("is {}, but 'true' or 'false' is needed", operand.value.spell(names_)),
         "compare it with something, as in 'n != 0'");
  return operand.value == true_;
}

int64_t KnownEvaluator::number(const Operand &operand) {
  if (operand.value.name && isNumeral(names_[operand.value.name]))
    overflow(operand.span);
  if (operand.value.name)
    fail(operand.span,
         fmt::format("is the name '{}', but a number is needed", names_[operand.value.name]),
         "names have no order and no arithmetic: only '==' and '!=' compare them");
  return operand.value.number;
}

Value KnownEvaluator::leaf(const Operation &operation) const {
  if (operation.word.id)
    return read_(operation.word);
  if (operation.kind == Operation::Name)
    return {operation.word.name};
  return Value::of(operation.word.name, names_);
}

Value KnownEvaluator::binary(const Operation &operation, const Operand &left,
                             const Operand &right) {
  const auto boolean = [&](bool holds) { return holds ? true_ : false_; };
  const auto isNumber = [&](const Value &value) {
    return !value.name || isNumeral(names_[value.name]);
  };
  if (operation.kind == Operation::And || operation.kind == Operation::Or)
    return boolean(truth(right));
  if (operation.kind == Operation::Same || operation.kind == Operation::Different) {
    if (isNumber(left.value) != isNumber(right.value))
      fail(operation.word.span,
           fmt::format("compares {} with {}: a number and a name", left.value.spell(names_),
                       right.value.spell(names_)),
           "'==' and '!=' take two numbers, or two names");
    return boolean((left.value == right.value) == (operation.kind == Operation::Same));
  }
  const int64_t a = number(left);
  const int64_t b = number(right);
  switch (operation.kind) {
  case Operation::Less: return boolean(a < b);
  case Operation::AtMost: return boolean(a <= b);
  case Operation::Greater: return boolean(a > b);
  case Operation::AtLeast: return boolean(a >= b);
  default: return {{}, compute(operation, a, b)};
  }
}

KnownEvaluator::Operand KnownEvaluator::pop() {
  assert(!stack_.empty());
  const Operand top = stack_.back();
  stack_.pop_back();
  return top;
}

KnownEvaluator::Operand KnownEvaluator::run(ast::Expr expr) {
  fault_.reset();
  stack_.clear();
  for (ast::OperationId id = expr[0]; expr.contains(id) && !fault_; id = id.next()) {
    const Operation &operation = ast_.operations[id];
    const Span span = operation.word.span;
    if (operation.kind == Operation::Name || operation.kind == Operation::Number) {
      stack_.push_back({leaf(operation), span});
    } else if (operation.kind == Operation::Not) {
      stack_.back() = {truth(stack_.back()) ? false_ : true_, span};
    } else if (operation.skipTo) {
      if (truth(stack_.back()) == (operation.kind == Operation::SkipIfTrue))
        id = operation.skipTo;
    } else {
      const Operand right = pop();
      stack_.back() = {binary(operation, stack_.back(), right), span};
    }
  }
  return pop();
}

std::optional<Value> KnownEvaluator::value(ast::Expr expr) { return unlessBad(run(expr).value); }

std::optional<bool> KnownEvaluator::condition(ast::Expr expr) {
  return unlessBad(truth(run(expr)));
}

std::optional<int64_t> KnownEvaluator::bound(ast::Expr expr) {
  return unlessBad(number(run(expr)));
}

} // namespace sintegrity
