#include "sintegrity/ast/liveness.h"

namespace sintegrity::ast {

void Liveness::index() {
  locals_.resize(proc_.locals.size());
  predecessors_.resize(steps_.size());
  for (const StepId id : steps_) {
    program_.forEachUse(program_.steps[id], [&](const Ref<LocalId> &use) {
      locals_[proc_.locals.position(use.id)].steps.push_back(id);
    });
    if (program_.steps[id].kind == Step::Regrade)
      regrades_.push_back(id);
    for (const ControlFlow::Edge &edge : program_.flow.successors(id))
      if (edge.to)
        predecessors_[steps_.position(edge.to)].push_back({id, edge.binds});
  }
}

std::vector<bool> Liveness::propagate(LocalId local, bool isCell) const {
  constexpr uint64_t costOfStep = 6;
  budget_.spend(steps_.size() / 16);
  std::vector<bool> live(steps_.size());
  std::vector<StepId> pending = locals_[proc_.locals.position(local)].steps;
  if (isCell)
    pending.insert(pending.end(), regrades_.begin(), regrades_.end());
  while (!pending.empty()) {
    const size_t position = steps_.position(pending.back());
    pending.pop_back();
    if (live[position])
      continue;
    budget_.spend(costOfStep);
    live[position] = true;
    for (const ControlFlow::Edge &edge : predecessors_[position])
      if (!edge.binds || program_.steps[edge.to].bound.id != local)
        pending.push_back(edge.to);
  }
  return live;
}

} // namespace sintegrity::ast
