#include "sintegrity/ast/program.h"

#include <algorithm>

namespace sintegrity::ast {

void ControlFlow::add(const Program &program, BlockId body) {
  const IdRange<StepId> steps = program.blocks[body].steps;
  assert(steps.first == steps_.size() && "bodies are added in order");
  steps_.extend(steps.size());
  blocks_.extend(program.blocks.size() - blocks_.size());
  blocks_[body].entry = program.blocks[body].first();
  for (const StepId id : steps)
    link(program, id);
  // A step ends if its blocks do, so inner steps come first.
  for (size_t i = steps.size(); i-- > 0;) {
    const Step &step = program.steps[steps[i]];
    steps_[steps[i]].ends = findEnds(program, steps[i]);
    if (!step.next)
      blocks_[step.block].ends = ends(steps[i]);
  }
}

/// Adds the edges out of a step. The step that holds it has its own already.
void ControlFlow::link(const Program &program, StepId id) {
  const Step &step = program.steps[id];
  const Block &around = program.blocks[step.block];
  StepId &next = steps_[id].after = step.next;
  if (!next && around.owner)
    next = program.steps[around.owner].isLoop() ? around.first() : after(around.owner);

  const uint32_t first = edges_.size();
  for (const BlockId block : step.blocks) {
    const StepId inner = program.blocks[block].first();
    edges_.add({blocks_[block].entry = inner ? inner : next});
  }
  if (step.blocks.empty() ? !step.isEnding() : program.lacksElse(step))
    edges_.add({next, step.binds()});
  if (step.kind == Step::Round)
    edges_.add({after(around.owner)});
  steps_[id].edges = edges_.since(first);
}

bool ControlFlow::findEnds(const Program &program, StepId id) const {
  const Step &step = program.steps[id];
  if (step.kind != Step::Case && step.kind != Step::If)
    return step.isEnding();
  bool all = !program.lacksElse(step);
  for (const BlockId block : step.blocks)
    all = all && ends(block);
  return all;
}

} // namespace sintegrity::ast
