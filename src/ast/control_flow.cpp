#include "sintegrity/ast/program.h"

namespace sintegrity::ast {

void ControlFlow::add(const Program &program, BlockId body) {
  const IdRange<StepId> steps = program.blocks[body].steps;
  assert(steps.first == steps_.size() && "bodies are added in order");
  steps_.extend(steps.size());
  blocks_.growTo(program.blocks.size());
  blocks_[body].entry = program.blocks[body].first();
  for (const StepId id : steps)
    link(program, id);
  // A step ends if its blocks do, so inner steps come first.
  for (size_t i = steps.size(); i-- > 0;)
    summarize(program, steps[i]);
}

/// Adds the edges out of a step. The step that holds it has its own already.
void ControlFlow::link(const Program &program, StepId id) {
  const Step &step = program.steps[id];
  const Block &around = program.blocks[step.block];
  StepId &next = steps_[id].after = step.next;
  if (!next && around.owner)
    next = program.steps[around.owner].isLoop() ? around.first() : after(around.owner);

  StepId &loop = steps_[id].loop;
  if (around.owner)
    loop = program.steps[around.owner].isLoop() ? around.owner : loopAround(around.owner);

  const uint32_t first = edges_.size();
  if (step.kind == Step::Break && loop)
    edges_.add({after(loop)});
  for (const BlockId block : step.blocks) {
    const StepId inner = program.blocks[block].first();
    edges_.add({blocks_[block].entry = inner ? inner : next, step.binds()});
  }
  if (step.blocks.empty() ? !step.isEnding() : program.lacksElse(step))
    edges_.add({next, step.binds()});
  if (step.kind == Step::Round)
    edges_.add({after(around.owner)});
  steps_[id].edges = edges_.since(first);
}

void ControlFlow::summarize(const Program &program, StepId id) {
  const Step &step = program.steps[id];
  StepNode &node = steps_[id];
  node.ends = step.blocks.empty() ? step.isEnding() : !program.lacksElse(step);
  node.breaks = step.kind == Step::Break;
  node.acts = step.kind != Step::Assign && step.kind != Step::If && step.kind != Step::For &&
              step.kind != Step::Round && step.kind != Step::Break && step.kind != Step::Return;
  for (const BlockNode &block : blocks_.slice(step.blocks)) {
    node.ends &= step.isLoop() ? step.kind == Step::Loop && !block.breaks : block.ends;
    node.acts |= block.acts;
    node.breaks |= block.breaks && !step.isLoop();
  }
  BlockNode &around = blocks_[step.block];
  around.ends |= node.ends && !step.next;
  around.acts |= node.acts;
  around.breaks |= node.breaks;
}

} // namespace sintegrity::ast
