#include "control_flow.h"

#include "costs.h"

#include <set>

namespace sintegrity::expand {

using ast::Step;
using ast::StepId;

ControlFlow::ControlFlow(const ast::Program &ast, const ast::Proc &proc, Budget &budget)
    : ast_(ast), steps_(ast.stepsOf(proc)), budget_(budget) {
  std::set<ast::LocalId> cells;
  for (size_t i = 0; i < proc.bindings.size(); ++i)
    if (ast.header(proc)[i].isCell)
      cells.insert(proc.locals[i]);
  after_.reserve(steps_.size());
  for (const Step &step : ast.steps.slice(steps_)) {
    const ast::Block &block = ast.blocks[step.block];
    if (step.next || !block.owner)
      after_.push_back(step.next);
    else
      after_.push_back(ast.steps[block.owner].kind == Step::For ? block.first()
                                                                : after(block.owner));
    if (step.cellType)
      cells.insert(step.bound.id);
  }
  cells_.assign(cells.begin(), cells.end());
}

StepId ControlFlow::entry(ast::BlockId id) const {
  const ast::Block &block = ast_.blocks[id];
  return block.steps.empty() && block.owner ? after(block.owner) : block.first();
}

bool ControlFlow::isLive(ast::LocalId local, bool isCell, StepId step) {
  std::vector<bool> &live = live_[{local, isCell}];
  if (live.empty())
    live = liveness(local, isCell);
  return live[steps_.position(step)];
}

/// Only a loop leads backwards, so a few passes from the end reach the fixed point.
std::vector<bool> ControlFlow::liveness(ast::LocalId local, bool isCell) const {
  std::vector<bool> live(steps_.size());
  const auto liveAt = [&](StepId step) { return step && live[steps_.position(step)]; };
  const auto liveBefore = [&](StepId id) {
    const Step &step = ast_.steps[id];
    bool result = isCell && step.kind == Step::Regrade;
    ast_.forEachUse(step, [&](const Ref<ast::LocalId> &use) { result |= use.id == local; });
    for (const ast::BlockId block : step.blocks)
      result |= liveAt(entry(block));
    if (step.kind == Step::Round)
      result |= liveAt(after(ast_.blocks[step.block].owner));
    const bool passesOver =
        step.blocks.empty() ||
        (step.kind == Step::If && !ast_.blocks.slice(step.blocks).back().condition.empty());
    const bool rebinds = step.binds() && step.bound.id == local;
    return result || (passesOver && !step.ends && !rebinds && liveAt(after(id)));
  };
  for (bool changed = true; std::exchange(changed, false);) {
    budget_.spend(cost::operation * steps_.size());
    for (size_t i = steps_.size(); i-- > 0;)
      if (!live[i] && liveBefore(steps_[i]))
        live[i] = changed = true;
  }
  return live;
}

} // namespace sintegrity::expand
