// Puts an expression into postfix order, by Dijkstra's shunting yard.
#include "lowering.h"

namespace sintegrity {
namespace {

using ast::Operation;

struct Infix {
  Operation::Kind kind;
  /// Higher binds tighter.
  int precedence;
};

constexpr int comparison = 3;

Infix infixOf(size_t token) {
  switch (token) {
  case Grammar::TENSOR: return {Operation::Multiply, 5};
  case Grammar::DIVIDE: return {Operation::Divide, 5};
  case Grammar::REMAINDER: return {Operation::Remainder, 5};
  case Grammar::PLUS: return {Operation::Add, 4};
  case Grammar::MINUS: return {Operation::Subtract, 4};
  case Grammar::SAME: return {Operation::Same, comparison};
  case Grammar::DIFFERENT: return {Operation::Different, comparison};
  case Grammar::LESS: return {Operation::Less, comparison};
  case Grammar::BELOW: return {Operation::AtMost, comparison};
  case Grammar::GREATER: return {Operation::Greater, comparison};
  case Grammar::AT_LEAST: return {Operation::AtLeast, comparison};
  case Grammar::AND: return {Operation::And, 2};
  default: return {Operation::Or, 1};
  }
}

/// An operator whose right operand is still being read.
struct Waiting : Infix {
  uint32_t begin;
  ast::OperationId skip;
};

void addOperand(const Lowering &lowering, const Grammar::OperandContext &tree) {
  auto &operations = lowering.program.operations;
  if (tree.inner)
    lowering.expr(*tree.inner);
  else if (tree.id)
    operations.add({Operation::Name, lowering.ref<ast::LocalId>(tree.id), {}});
  else
    operations.add({Operation::Number, lowering.ref<ast::LocalId>(tree.literal), {}});
  for (auto sign = tree.negations.rbegin(); sign != tree.negations.rend(); ++sign)
    operations.add({Operation::Not, {{{}, {spanOf(*sign).begin, spanOf(&tree).end}}, {}}, {}});
}

} // namespace

ast::Expr Lowering::expr(const Grammar::ExprContext &tree) const {
  const uint32_t first = program.operations.size();
  std::vector<Waiting> waiting;
  for (size_t i = 0; i < tree.operands.size(); ++i) {
    addOperand(*this, *tree.operands[i]);
    Span left = spanOf(tree.operands[i]);
    const bool last = i == tree.operators.size();
    const Infix next = last ? Infix{} : infixOf(tree.operators[i]->start->getType());
    for (; !waiting.empty() && waiting.back().precedence >= next.precedence; waiting.pop_back()) {
      const Waiting &done = waiting.back();
      if (done.precedence == comparison && next.precedence == comparison)
        diagnostics
            .report(code::syntaxError, spanOf(tree.operators[i]), "'&&' or '||'",
                    "a second comparison")
            .help("comparisons do not chain: write 'a < b && b < c'");
      left.begin = done.begin;
      const ast::OperationId id = program.operations.add({done.kind, {{{}, left}, {}}, {}});
      if (done.skip)
        program.operations[done.skip].skipTo = id;
    }
    if (last)
      break;
    waiting.push_back({next, left.begin, {}});
    if (next.kind == Operation::And || next.kind == Operation::Or)
      waiting.back().skip = program.operations.add(
          {next.kind == Operation::And ? Operation::SkipIfFalse : Operation::SkipIfTrue,
           {{{}, left}, {}},
           {}});
  }
  return program.operations.since(first);
}

} // namespace sintegrity
