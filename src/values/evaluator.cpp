#include "sintegrity/values/evaluator.h"

#include "sintegrity/values/pure_steps.h"

namespace sintegrity {

using ast::Operation;
using ast::OperationId;

Operand Evaluator::pop() {
  assert(!stack_.empty());
  const Operand top = stack_.back();
  stack_.pop_back();
  return top;
}

Operand Evaluator::read(const Ref<ast::LocalId> &name) {
  const Frame &frame = in_.frame();
  const auto found = frame.scope.find(name.id);
  if (found == frame.scope.end() && frame.function)
    return in_.fail({&code::unknownValue,
                     name.span,
                     fmt::format("unknown value '{}'", in_.ast.spell(name)),
                     "bind the name on each way to here",
                     {}});
  if (found != frame.scope.end() && found->second.state != Content::Bound)
    return in_.fail(unsettled(in_.ast, name, found->second.since));
  Operand value = found == frame.scope.end() ? in_.host->read(name) : Operand(found->second);
  value.span = name.span;
  value.isFresh = false;
  in_.host->show(name, value);
  return value;
}

/// `a && b` is `a ? b : false`, so that a run warns of nothing that it skips.
OperationId Evaluator::shortCircuit(OperationId id) {
  const Operation &operation = in_.ast.operations[id];
  if (!operation.skipTo) {
    Operand right = operators.truth(pop());
    if (const Operand left = stack_.back(); left.isData()) {
      in_.store(right, left.location);
      in_.assembler.emit({Instruction::End});
      // A known operand decides on either side.
      if (right.isData() || right.known != in_.boolean(operation.kind == Operation::Or))
        right = {{}, Sorts::boolean, left.location};
    }
    (stack_.back() = right).span = operation.word.span;
    return id;
  }
  Operand &left = stack_.back();
  if (!operators.truth(left).isData())
    return left.known == in_.boolean(operation.kind == Operation::SkipIfTrue) ? operation.skipTo
                                                                              : id;
  const RegisterId result = in_.assembler.temporary(Sorts::boolean);
  in_.store(left, result);
  in_.assembler.emit({.op = Instruction::If, .left = left.location = result});
  if (operation.kind == Operation::SkipIfTrue)
    in_.assembler.emit({Instruction::Else});
  return id;
}

/// The condition stays on the stack, under a value for each way. A skipped way has a dummy.
OperationId Evaluator::conditional(OperationId id) {
  const Operation &operation = in_.ast.operations[id];
  if (operation.kind == Operation::Then) {
    const Operand condition = operators.truth(stack_.back());
    if (condition.isData())
      in_.assembler.emit({.op = Instruction::If, .left = condition.location});
    if (condition.isData() || condition.known == in_.boolean(true))
      return id;
    stack_.emplace_back();
    return operation.skipTo;
  }
  if (operation.kind == Operation::Else) {
    if (!stack_[stack_.size() - 2].isData()) {
      stack_.emplace_back();
      return OperationId(operation.skipTo.index - 1);
    }
    const Operand then = operators.storable(stack_.back());
    const SortId sort = in_.sortOf(then);
    stack_.back() = {{}, sort, in_.assembler.temporary(sort)};
    in_.store(then, stack_.back().location);
    in_.assembler.emit({Instruction::Else});
    return id;
  }
  const Operand otherwise = pop();
  Operand result = pop();
  if (const Operand &condition = stack_.back(); !condition.isData()) {
    result = condition.known == in_.boolean(true) ? result : otherwise;
  } else if (operators.agree(result.sort, otherwise, "the other choice")) {
    in_.store(otherwise, result.location);
    in_.assembler.emit({Instruction::End});
  }
  (stack_.back() = result).span = operation.word.span;
  return id;
}

Operand Evaluator::named(const Ref<ast::LocalId> &name) {
  if (name.id)
    return read(name);
  const auto constant = in_.ast.constantNamed.find(name.name);
  if (constant == in_.ast.constantNamed.end())
    return {{name.name}};
  const Literal *literal = in_.host->constant(constant->second);
  if (literal && !literal->sort)
    in_.host->show(name, {literal->known});
  return literal ? in_.load(*literal, name.span) : in_.fail({});
}

Operand Evaluator::record(const Operation &operation) {
  std::vector<Operand> keys(in_.ast.compounds[operation.compound].count);
  std::vector<Operand> fields(keys.size());
  for (size_t i = keys.size(); i-- > 0;) {
    keys[i] = pop();
    fields[i] = pop();
  }
  return operators.recordOf(keys, fields, operation.word.span);
}

Operand Evaluator::call(const Operation &operation) {
  const ast::Compound &call = in_.ast.compounds[operation.compound];
  std::vector<Operand> arguments(stack_.end() - call.count, stack_.end());
  stack_.resize(stack_.size() - call.count);
  if (operation.kind == Operation::Array)
    return operators.arrayOf(arguments, operation.word.span);
  if (call.builtin != ast::Builtin::None && call.count > 0)
    return operators.builtin(call.builtin, arguments, operation.word.span);
  const ast::Proc *function = call.function.id ? &in_.ast.functions[call.function.id] : nullptr;
  if (!function || function->faulty || function->bindings.size() != call.count)
    return in_.fail({});
  return steps_.call(*function, std::move(arguments), operation.word.span);
}

Range Evaluator::range(const ast::Loop &loop) {
  Range range;
  if (loop.members) {
    range.members = in_.host->membersOf(loop.members);
    range.high.known.number =
        range.members ? int64_t(range.members->size()) - 1 : in_.fail({}).known.number;
  } else if (!loop.array.empty()) {
    range.array = operators.array(evaluate(loop.array));
    range.array.isFresh = false;
    range.high.known.number = in_.fault ? 0 : int64_t(in_.sorts[range.array.sort].length) - 1;
  } else {
    range.low = operators.number(evaluate(loop.low));
    range.high = operators.number(evaluate(loop.high));
  }
  return range;
}

Operand Evaluator::element(const Range &range, int64_t position) {
  if (range.members)
    return {(*range.members)[position]};
  const Operand index{{{}, position}};
  return range.array.isData() ? operators.load(range.array, index, range.array.span) : index;
}

int64_t Evaluator::lengthOf(const Range &over, Span span) {
  const int64_t first = over.low.known.number;
  if (in_.fault || !over.isKnown() || first > over.high.known.number)
    return in_
        .fail(code::wrongSort, span,
              over.isKnown() ? "array would have no element" : "array has a length that is data",
              "an array has a known length of at least one; go up to the largest bound, and "
              "use 'c ? a : b' for the rest")
        .known.number;
  return int64_t(
             std::min<uint64_t>(uint64_t(over.high.known.number) - uint64_t(first), UINT32_MAX)) +
         1;
}

Operand Evaluator::comprehension(const ast::Compound &each, Span span) {
  const Compilation::Nesting nesting(in_);
  const Range over = range(in_.ast.loops[each.loop]);
  const int64_t length = lengthOf(over, span);
  if (in_.fault)
    return {};
  // The array's sort is known only with its first element, so its place is kept for it.
  const uint32_t place = in_.assembler.temporaries++;
  Operand all;
  int64_t i = 0;
  steps_.rounds(over, span, [&](const Operand &bound, uint64_t /*roundsLeft*/) {
    in_.frame().scope[each.variable.id] = {bound, Content::Bound};
    in_.host->show(each.variable, bound);
    const Operand next = operators.storable(evaluate(each.element));
    if (i == 0) {
      all.sort = in_.sorts.arrayOf(in_.sortOf(next), length);
      all.location = in_.assembler.temporaryAt(place, all.sort);
      in_.assembler.emitForLeaves({.op = Instruction::Clear, .target = all.location}, all.sort);
    }
    all = operators.store(all, {{{}, i++}}, next, span);
    return true;
  });
  in_.assembler.temporaries = place + 1;
  in_.frame().scope.erase(each.variable.id);
  return all;
}

/// Gives the last operation that is done with.
OperationId Evaluator::apply(OperationId id) {
  const Operation &operation = in_.ast.operations[id];
  const Span span = operation.word.span;
  Operand result;
  switch (operation.kind) {
  case Operation::Name: result = named(operation.word); break;
  case Operation::Key: result.known.name = operation.word.name; break;
  case Operation::Record: result = record(operation); break;
  case Operation::Field:
    result = operators.field(pop(), in_.ast.spell(operation.word), span);
    break;
  case Operation::Misplaced: result = in_.fail({}); break;
  case Operation::Number: result.known = Value::of(operation.word.name, in_.names); break;
  case Operation::Not: result = operators.negation(pop(), span); break;
  case Operation::Negate: result = operators.binary(Operation::Subtract, {}, pop(), span); break;
  case Operation::SkipIfFalse:
  case Operation::SkipIfTrue:
  case Operation::And:
  case Operation::Or: return shortCircuit(id);
  case Operation::Then:
  case Operation::Else:
  case Operation::Choose: return conditional(id);
  case Operation::Call:
  case Operation::Array: result = call(operation); break;
  case Operation::Each:
    result = comprehension(in_.ast.compounds[operation.compound], span);
    id = operation.skipTo;
    break;
  default:
    const Operand right = pop();
    const Operand left = pop();
    result = operation.kind == Operation::Index
                 ? operators.load(left, right, span)
                 : operators.binary(operation.kind, left, right, span);
  }
  result.span = span;
  stack_.push_back(result);
  return id;
}

/// The `&&` or `||` in whose left operand an operation lies, and whose right one is known and
/// decides.
std::optional<Evaluator::Guard> Evaluator::guardOf(ast::Expr expr, OperationId failed) {
  const auto spanOf = [&](OperationId id) { return in_.ast.operations[id].word.span; };
  for (OperationId id = failed.next(); expr.contains(id); id = id.next()) {
    const Operation &skip = in_.ast.operations[id];
    if ((skip.kind != Operation::SkipIfFalse && skip.kind != Operation::SkipIfTrue) ||
        !skip.word.span.contains(spanOf(failed)))
      continue;
    const Operand right = evaluate({id.index + 1, skip.skipTo.index});
    if (std::exchange(in_.fault, std::nullopt) || right.isData() ||
        right.known != in_.boolean(skip.kind == Operation::SkipIfTrue))
      continue;
    OperationId first = failed;
    while (first != expr[0] && skip.word.span.contains(spanOf(OperationId(first.index - 1))))
      --first.index;
    return Guard{first, skip.skipTo, right.known};
  }
  return std::nullopt;
}

Operand Evaluator::evaluate(ast::Expr expr) {
  constexpr uint64_t costOfOperation = 3;
  const size_t base = stack_.size();
  const size_t start = in_.assembler.code.size();
  const bool hadFault = in_.fault.has_value();
  std::vector<Guard> guards;
  while (true) {
    in_.budget.spend(costOfOperation * expr.size() * (1 + guards.size()));
    OperationId last;
    for (OperationId id = expr[0]; expr.contains(id) && !in_.fault; id = id.next())
      if (const auto guard = std::ranges::find(guards, last = id, &Guard::first);
          guard != guards.end()) {
        id = guard->last;
        stack_.push_back({.known = guard->value, .span = in_.ast.operations[id].word.span});
      } else {
        id = apply(id);
      }
    const Operand result = in_.fault || expr.empty() ? in_.fail({}) : stack_.back();
    stack_.resize(base);
    if (hadFault || !in_.fault || in_.fault->code != &code::badExpression)
      return result;
    // A known operand also rules out a bad index that stands before it.
    const std::optional<Fault> fault = std::exchange(in_.fault, std::nullopt);
    const std::optional<Guard> guard = guardOf(expr, last);
    if (!guard) {
      in_.fault = fault;
      return result;
    }
    guards.insert(guards.begin(), *guard);
    in_.assembler.truncate(start);
  }
}

} // namespace sintegrity
