#include "sintegrity/values/evaluate.h"
#include "sintegrity/support/text.h"

#include <fmt/format.h>

namespace sintegrity {
namespace {

using ast::Operation;

[[noreturn]] void overflow(Span span) {
  throw BadExpression{span, "is beyond 64 bits", "keep numbers small, for example with '%'"};
}

/// Both round down, so the remainder has the sign of the divisor.
int64_t divide(const Operation &operation, int64_t left, int64_t right) {
  const bool quotient = operation.kind == Operation::Divide;
  if (right == 0)
    throw BadExpression{operation.word.span, "divides by zero",
                        "each copy knows its values, so an 'if' can rule this one out"};
  if (right == -1 && quotient && left == INT64_MIN)
    overflow(operation.word.span);
  const int64_t remainder = right == -1 ? 0 : left % right;
  const bool roundsDown = remainder != 0 && (remainder < 0) != (right < 0);
  if (quotient)
    return left / right - (roundsDown ? 1 : 0);
  return remainder + (roundsDown ? right : 0);
}

int64_t compute(const Operation &operation, int64_t left, int64_t right) {
  int64_t result = 0;
  bool overflows = false;
  switch (operation.kind) {
  case Operation::Add: overflows = __builtin_add_overflow(left, right, &result); break;
  case Operation::Subtract: overflows = __builtin_sub_overflow(left, right, &result); break;
  case Operation::Multiply: overflows = __builtin_mul_overflow(left, right, &result); break;
  default: return divide(operation, left, right);
  }
  if (overflows)
    overflow(operation.word.span);
  return result;
}

} // namespace

bool Evaluator::truth(const Operand &operand) const {
  if (operand.value != true_ && operand.value != false_)
    throw BadExpression{
        operand.span,
        fmt::format("is {}, but 'true' or 'false' is needed", operand.value.spell(names_)),
        "compare it with something, as in 'n != 0'"};
  return operand.value == true_;
}

int64_t Evaluator::number(const Operand &operand) const {
  if (operand.value.name && isNumeral(names_[operand.value.name]))
    overflow(operand.span);
  if (operand.value.name)
    throw BadExpression{
        operand.span,
        fmt::format("is the name '{}', but a number is needed", names_[operand.value.name]),
        "names have no order and no arithmetic: only '==' and '!=' compare them"};
  return operand.value.number;
}

Value Evaluator::leaf(const Operation &operation) const {
  if (operation.word.id)
    return read_(operation.word);
  if (operation.kind == Operation::Name)
    return {operation.word.name};
  return Value::of(operation.word.name, names_);
}

Value Evaluator::binary(const Operation &operation, const Operand &left,
                        const Operand &right) const {
  const auto boolean = [&](bool holds) { return holds ? true_ : false_; };
  const auto isNumber = [&](const Value &value) {
    return !value.name || isNumeral(names_[value.name]);
  };
  if (operation.kind == Operation::And || operation.kind == Operation::Or)
    return boolean(truth(right));
  if (operation.kind == Operation::Same || operation.kind == Operation::Different) {
    if (isNumber(left.value) != isNumber(right.value))
      throw BadExpression{operation.word.span,
                          fmt::format("compares {} with {}: a number and a name",
                                      left.value.spell(names_), right.value.spell(names_)),
                          "'==' and '!=' take two numbers, or two names"};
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

Evaluator::Operand Evaluator::pop() {
  assert(!stack_.empty());
  const Operand top = stack_.back();
  stack_.pop_back();
  return top;
}

void Evaluator::run(ast::Expr expr) {
  stack_.clear();
  for (ast::OperationId id = expr[0]; expr.contains(id); id = id.next()) {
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
}

Value Evaluator::value(ast::Expr expr) {
  run(expr);
  return pop().value;
}

bool Evaluator::condition(ast::Expr expr) {
  run(expr);
  return truth(pop());
}

int64_t Evaluator::bound(ast::Expr expr) {
  run(expr);
  return number(pop());
}

} // namespace sintegrity
