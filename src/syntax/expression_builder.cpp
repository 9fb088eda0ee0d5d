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

constexpr int comparison = 4;
constexpr int conditional = 1;

Infix infixOf(size_t token) {
  switch (token) {
  case Grammar::TENSOR: return {Operation::Multiply, 7};
  case Grammar::DIVIDE: return {Operation::Divide, 7};
  case Grammar::REMAINDER: return {Operation::Remainder, 7};
  case Grammar::PLUS: return {Operation::Add, 6};
  case Grammar::MINUS: return {Operation::Subtract, 6};
  case Grammar::XOR: return {Operation::Xor, 5};
  case Grammar::SAME: return {Operation::Same, comparison};
  case Grammar::DIFFERENT: return {Operation::Different, comparison};
  case Grammar::LESS: return {Operation::Less, comparison};
  case Grammar::BELOW: return {Operation::AtMost, comparison};
  case Grammar::GREATER: return {Operation::Greater, comparison};
  case Grammar::AT_LEAST: return {Operation::AtLeast, comparison};
  case Grammar::AND: return {Operation::And, 3};
  case Grammar::OR: return {Operation::Or, 2};
  case Grammar::QUESTION: return {Operation::Then, conditional};
  default: return {Operation::Else, conditional};
  }
}

/// An operator whose right operand is still being read.
struct Waiting : Infix {
  uint32_t begin;
  ast::OperationId skip;
};

class ExpressionBuilder : Lowering {
public:
  explicit ExpressionBuilder(const Lowering &lowering) : Lowering(lowering) {}

  void build(const Grammar::ExprContext &tree) {
    for (size_t i = 0; i < tree.operands.size(); ++i) {
      operand(*tree.operands[i]);
      left_ = spanOf(tree.operands[i]);
      if (i < tree.operators.size())
        infix(infixOf(tree.operators[i]->start->getType()), spanOf(tree.operators[i]));
    }
    while (!waiting_.empty())
      reduce();
  }

private:
  ast::OperationId add(Operation::Kind kind, Span span, ast::CompoundId compound = {}) {
    return program.operations.add({kind, {{{}, span}, {}}, {}, compound});
  }

  void list(Operation::Kind kind, const std::vector<Grammar::ExprContext *> &parts, Span span,
            Ref<ast::FunctionId> function = {}) {
    for (const Grammar::ExprContext *part : parts)
      expr(*part);
    add(kind, span, program.compounds.add({uint32_t(parts.size()), function}));
  }

  void comprehension(const Grammar::OperandContext &tree, Span span) {
    const ast::OperationId each = add(Operation::Each, span);
    const ast::CompoundId compound =
        program.compounds.add({.variable = ref<ast::LocalId>(tree.range->variable),
                               .loop = loop(*tree.range),
                               .element = expr(*tree.elements[0])});
    const ast::OperationId collect = add(Operation::Collect, span, compound);
    program.operations[each].skipTo = collect;
    program.operations[each].compound = compound;
  }

  void record(const Grammar::OperandContext &tree, Span span) {
    for (size_t i = 0; i < tree.fields.size(); ++i) {
      expr(*tree.elements[i]);
      program.operations.add({Operation::Key, ref<ast::LocalId>(tree.fields[i])});
    }
    add(Operation::Record, span, program.compounds.add({uint32_t(tree.fields.size())}));
  }

  /// An operand without its signs and its suffixes.
  void primary(const Grammar::OperandContext &tree, Span span) {
    if (hoisted && hoisted->contains(&tree))
      program.operations.add({Operation::Name, {hoisted->at(&tree), {}}});
    else if (tree.channel)
      program.operations.add({Operation::Misplaced, {word(spanOf(tree.opening)), {}}});
    else if (tree.inner)
      expr(*tree.inner);
    else if (tree.range)
      comprehension(tree, span);
    else if (!tree.fields.empty())
      record(tree, span);
    else if (tree.closing)
      list(tree.id ? Operation::Call : Operation::Array, tree.id ? tree.arguments : tree.elements,
           span, tree.id ? ref<ast::FunctionId>(tree.id) : Ref<ast::FunctionId>());
    else if (tree.id)
      program.operations.add({Operation::Name, ref<ast::LocalId>(tree.id)});
    else
      program.operations.add({Operation::Number, ref<ast::LocalId>(tree.literal)});
  }

  void operand(const Grammar::OperandContext &tree) {
    const Span all = spanOf(&tree);
    const uint32_t begin = tree.id        ? spanOf(tree.id).begin
                           : tree.opening ? spanOf(tree.opening).begin
                                          : spanOf(tree.literal).begin;
    primary(tree, {begin, tree.closing ? spanOf(tree.closing).end : all.end});
    for (const Grammar::SuffixContext *suffix :
         std::span(tree.suffixes).subspan(memberOf(tree) && !tree.released ? 1 : 0)) {
      if (suffix->index)
        expr(*suffix->index);
      program.operations.add(
          {suffix->index ? Operation::Index : Operation::Field,
           {{suffix->index ? Name() : word(suffix->field).name, {begin, spanOf(suffix).end}}, {}}});
    }
    auto sign = tree.prefixes.rbegin();
    // The least number is no negation, since its digits alone are beyond 64 bits.
    if (Word &last = (program.operations.end() - 1)->word;
        tree.literal && tree.suffixes.empty() && sign != tree.prefixes.rend() &&
        (*sign)->getType() == Grammar::MINUS &&
        "-" + program.spell(last) == std::to_string(INT64_MIN))
      last = {program.names.intern(std::to_string(INT64_MIN)), {spanOf(*sign++).begin, all.end}};
    for (; sign != tree.prefixes.rend(); ++sign)
      add((*sign)->getType() == Grammar::NOT ? Operation::Not : Operation::Negate,
          {spanOf(*sign).begin, all.end});
  }

  void wrongConditional(Span span, std::string_view expected, std::string_view found) {
    diagnostics.report(code::syntaxError, span, expected, found)
        .help("a choice between two values is written 'c ? a : b'");
  }

  /// `2^8` and `10 ^ 3`, whose operands are the last two operations.
  void warnOfPower() {
    const uint32_t count = program.operations.size();
    const Operation &base = program.operations[ast::OperationId(count - 2)];
    const Operation &exponent = program.operations[ast::OperationId(count - 1)];
    if (base.kind != Operation::Number || exponent.kind != Operation::Number)
      return;
    const std::string &left = program.names[base.word.name];
    const std::string &right = program.names[exponent.word.name];
    if ((left == "2" || left == "10") && right.size() <= 2)
      diagnostics
          .report(code::xorAsPower, left_, left + "^" + right, std::stoi(left) ^ std::stoi(right))
          .help("there is no operator for powers: write the number out");
  }

  /// Adds the operator that waited last, now that its right operand is whole.
  void reduce() {
    Waiting done = waiting_.back();
    waiting_.pop_back();
    if (done.kind == Operation::Then) {
      wrongConditional({left_.end, left_.end}, "':'", "the end of the expression");
      program.operations[done.skip].kind = Operation::SkipIfFalse;
      done.kind = Operation::And;
    }
    left_.begin = done.begin;
    if (done.kind == Operation::Xor)
      warnOfPower();
    const ast::OperationId id = add(done.kind, left_);
    if (done.skip)
      program.operations[done.skip].skipTo = id;
  }

  void otherwise(Span sign) {
    while (!waiting_.empty() && waiting_.back().kind != Operation::Then)
      reduce();
    if (waiting_.empty()) {
      wrongConditional(sign, "an operator", "':'");
      return infix(infixOf(Grammar::OR), sign);
    }
    const ast::OperationId id = add(Operation::Else, left_);
    program.operations[std::exchange(waiting_.back().skip, id)].skipTo = id;
    waiting_.back().kind = Operation::Choose;
  }

  void infix(Infix next, Span sign) {
    if (next.kind == Operation::Else)
      return otherwise(sign);
    // Only `? :` groups to the right.
    for (; !waiting_.empty() &&
           waiting_.back().precedence >= std::max(next.precedence, conditional + 1);
         reduce())
      if (waiting_.back().precedence == comparison && next.precedence == comparison)
        diagnostics.report(code::syntaxError, sign, "'&&' or '||'", "a second comparison")
            .help("comparisons do not chain: write 'a < b && b < c'");
    waiting_.push_back({next, left_.begin, {}});
    if (next.precedence < comparison)
      waiting_.back().skip = add(next.kind == Operation::And  ? Operation::SkipIfFalse
                                 : next.kind == Operation::Or ? Operation::SkipIfTrue
                                                              : Operation::Then,
                                 left_);
  }

  std::vector<Waiting> waiting_;
  /// The operand that was finished last.
  Span left_;
};

} // namespace

ast::Expr Lowering::expr(const Grammar::ExprContext &tree) const {
  const uint32_t first = program.operations.size();
  ExpressionBuilder(*this).build(tree);
  return program.operations.since(first);
}

ast::LoopId Lowering::loop(const Grammar::OverContext &tree) const {
  const ast::Expr first = expr(*tree.first);
  if (tree.high)
    return program.loops.add({.low = first, .high = expr(*tree.high)});
  const Grammar::NameContext *name = program.bareName(first) && !tree.first->operands[0]->closing
                                         ? tree.first->operands[0]->id
                                         : nullptr;
  return program.loops.add({name ? namedType(name) : ast::TypeId(), first});
}

} // namespace sintegrity
