#include "sintegrity/ast/program.h"

#include <algorithm>

namespace sintegrity::ast {

Span Program::extentOf(const Step &step) const {
  if (step.blocks.empty())
    return step.span;
  return {step.span.begin, blocks.slice(step.blocks).back().extent.end};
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
