#include "sintegrity/ast/program.h"

#include <algorithm>

namespace sintegrity::ast {

Span Program::extentOf(const Step &step) const {
  if (step.blocks.empty())
    return step.span;
  return {step.span.begin, blocks.slice(step.blocks).back().extent.end};
}

std::optional<Member> Program::indexedName(Expr expr) const {
  if (expr.size() < 3 || operations[expr[0]].kind != Operation::Name ||
      operations[OperationId(expr.last - 1)].kind != Operation::Index)
    return std::nullopt;
  const Expr index{expr.first + 1, expr.last - 1};
  if (!spanOf(index).contains(operations[index[0]].word.span))
    return std::nullopt;
  return Member{operations[expr[0]].word, index};
}

std::span<const Expr> Program::formulasIn(Span span) const {
  const auto from = [&](uint32_t offset) {
    return std::ranges::lower_bound(formulas, offset, {},
                                    [&](Expr each) { return spanOf(each).begin; });
  };
  return {from(span.begin), from(span.end)};
}

bool Program::isClosed(Expr expr) const {
  return std::ranges::all_of(operations.slice(expr), [&](const Operation &each) {
    return !each.word.id || spanOf(expr).contains(locals[each.word.id].span);
  });
}

ProcId Program::procAt(uint32_t offset) const {
  const auto after = std::partition_point(
      procs.begin(), procs.end(), [&](const Proc &proc) { return proc.extent.begin <= offset; });
  // A syntax error cuts an extent short, so a faulty process reaches to the next.
  return after != procs.begin() && (after[-1].faulty || after[-1].extent.touches(offset))
             ? ProcId(after - procs.begin() - 1)
             : ProcId();
}

const Proc *Program::routineAt(uint32_t offset) const {
  for (const Proc &function : functions)
    if (function.extent.touches(offset))
      return &function;
  return procAt(offset) ? &procs[procAt(offset)] : nullptr;
}

} // namespace sintegrity::ast
