// Which binders reach each use of a name in a written body.
#include "binders.h"
#include "sintegrity/ast/liveness.h"

#include <algorithm>
#include <set>
#include <unordered_map>

namespace sintegrity::ide {
namespace {

class BinderFinder {
public:
  BinderFinder(const ast::Program &ast, const ast::Proc &proc)
      : ast_(ast), proc_(proc), liveness_(ast, proc, unlimited_) {
    for (const ast::Step &step : ast.steps.slice(ast.stepsOf(proc)))
      if (step.binds() && step.bound.id && step.bound.span != ast.locals[step.bound.id].span)
        rebound_.insert(step.bound.id);
  }

  std::vector<LocalUse> find() {
    for (size_t i = 0; i < proc_.bindings.size(); ++i) {
      const ast::Binding &binding = ast_.header(proc_)[i];
      bind({binding, proc_.locals[i]}, ast_.flow.entry(proc_.body), binding.isCell);
    }
    const IdRange<ast::StepId> steps = ast_.stepsOf(proc_);
    uint32_t endOfLoops = 0;
    for (const ast::StepId id : steps) {
      const ast::Step &step = ast_.steps[id];
      if (step.isLoop())
        endOfLoops = std::max(endOfLoops, ast_.stepsWithin(id).last);
      if (step.binds())
        bind(step.bound, ast_.flow.after(id),
             id.index < endOfLoops || step.cellType || step.kind == ast::Step::Assign ||
                 step.updates());
    }
    for (const Ref<ast::LocalId> &binder : binders_)
      if (variables_.contains(binder.id))
        unite(ast_.locals[binder.id].span.begin, binder.span.begin);
    for (const ast::StepId id : steps)
      ast_.forEachUse(ast_.steps[id], [&](const Ref<ast::LocalId> &name) {
        const auto binder = reaching_.find(pairKey(id, name.id));
        uses_.push_back(
            {name, binder == reaching_.end() ? ast_.locals[name.id].span : binder->second, 0});
      });
    for (const ast::Compound &each : ast_.compounds.slice(proc_.compounds))
      if (each.variable.id)
        uses_.push_back({each.variable, each.variable.span, 0});
    for (LocalUse &use : uses_)
      use.group = groupOf(use.binder.begin);
    return std::move(uses_);
  }

private:
  uint32_t groupOf(uint32_t binder) const {
    for (auto next = leaders_.find(binder); next != leaders_.end(); next = leaders_.find(binder))
      binder = next->second;
    return binder;
  }

  void unite(uint32_t a, uint32_t b) {
    const auto [first, second] = std::minmax({groupOf(a), groupOf(b)});
    if (first != second)
      leaders_[second] = first;
  }

  /// Follows a binding from `start` for as long as it is live. Where it meets an earlier binding of
  /// the name, the two share a use.
  void bind(const Ref<ast::LocalId> &name, ast::StepId start, bool isVariable) {
    binders_.push_back(name);
    uses_.push_back({name, name.span, 0});
    if (isVariable)
      variables_.insert(name.id);
    // Each use of a name with one binder is that binder's.
    if (!rebound_.contains(name.id))
      return;
    for (std::vector pending{start}; !pending.empty();) {
      const ast::StepId id = pending.back();
      pending.pop_back();
      if (!id || !liveness_.isLive(name.id, false, id))
        continue;
      if (const auto [first, isFirst] = reaching_.try_emplace(pairKey(id, name.id), name.span);
          !isFirst) {
        unite(first->second.begin, name.span.begin);
        continue;
      }
      for (const ast::ControlFlow::Edge &edge : ast_.flow.successors(id))
        if (!edge.binds || ast_.steps[id].bound.id != name.id)
          pending.push_back(edge.to);
    }
  }

  const ast::Program &ast_;
  const ast::Proc &proc_;
  Budget unlimited_{UINT64_MAX};
  ast::Liveness liveness_;
  std::vector<LocalUse> uses_;
  std::vector<Ref<ast::LocalId>> binders_;
  std::set<ast::LocalId> variables_;
  std::set<ast::LocalId> rebound_;
  /// For a step and a local that is live there, the first binder that reaches it.
  std::unordered_map<uint64_t, Span> reaching_;
  /// From the offset of a binder towards that of the first in its group.
  std::map<uint32_t, uint32_t> leaders_;
};

} // namespace

std::vector<LocalUse> localUsesIn(const ast::Program &ast, const ast::Proc &proc) {
  return proc.locals.empty() ? std::vector<LocalUse>() : BinderFinder(ast, proc).find();
}

} // namespace sintegrity::ide
