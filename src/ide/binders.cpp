// Which binders reach each use of a name in a written body.
#include "binders.h"

#include <algorithm>
#include <set>

namespace sintegrity::ide {
namespace {

class BinderFinder {
public:
  BinderFinder(const ast::Program &ast, const ast::Proc &proc) : ast_(ast), proc_(proc) {}

  std::vector<LocalUse> find() {
    for (size_t i = 0; i < proc_.bindings.size(); ++i) {
      bind(ast_.header(proc_)[i], proc_.locals[i]);
      if (ast_.header(proc_)[i].isCell)
        variables_.insert(proc_.locals[i]);
    }
    block(ast_.blocks[proc_.body], false);
    for (const auto &[local, place] : places_)
      if (variables_.contains(local))
        unite(ast_.locals[local].span.begin, uses_[place].binder.begin);
    for (LocalUse &use : uses_)
      use.group = groupOf(use.binder.begin);
    return std::move(uses_);
  }

private:
  using Reaching = std::map<ast::LocalId, std::vector<Span>>;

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

  void reach(ast::LocalId local, std::vector<Span> binders) {
    trail_.emplace_back(local, std::exchange(reaching_[local], std::move(binders)));
  }

  void bind(const Word &name, ast::LocalId local) {
    places_.emplace_back(local, uses_.size());
    uses_.push_back({name, name.span, 0});
    reach(local, {name.span});
  }

  void use(const Ref<ast::LocalId> &name) {
    std::vector<Span> &binders = reaching_[name.id];
    for (const Span binder : binders)
      unite(binders.front().begin, binder.begin);
    binders.resize(std::min<size_t>(binders.size(), 1));
    uses_.push_back({name, binders.empty() ? ast_.locals[name.id].span : binders.front(), 0});
  }

  /// What reaches the end of a block, for the names that it binds. It leaves `reaching_` as it was.
  Reaching branch(const ast::Block &inner, bool inLoop) {
    const size_t mark = trail_.size();
    block(inner, inLoop);
    Reaching bound;
    for (; trail_.size() > mark; trail_.pop_back()) {
      auto &[local, before] = trail_.back();
      bound.try_emplace(local, std::exchange(reaching_[local], std::move(before)));
    }
    return bound;
  }

  void branches(const ast::Step &step, bool inLoop) {
    Reaching after;
    std::map<ast::LocalId, size_t> binding;
    size_t paths = step.kind == ast::Step::Case ? 0 : 1;
    for (const ast::BlockId inner : step.blocks) {
      const Reaching bound = branch(ast_.blocks[inner], inLoop || step.kind == ast::Step::For);
      if (ast_.flow.ends(inner))
        continue;
      ++paths;
      for (const auto &[local, binders] : bound) {
        after[local].insert(after[local].end(), binders.begin(), binders.end());
        ++binding[local];
      }
    }
    for (auto &[local, binders] : after) {
      if (binding[local] < paths)
        binders.insert(binders.end(), reaching_[local].begin(), reaching_[local].end());
      std::ranges::sort(binders, {}, &Span::begin);
      binders.erase(std::unique(binders.begin(), binders.end()), binders.end());
      reach(local, std::move(binders));
    }
  }

  void block(const ast::Block &steps, bool inLoop) {
    for (ast::StepId id = steps.first(); id; id = ast_.steps[id].next) {
      const ast::Step &step = ast_.steps[id];
      ast_.forEachUse(step, [&](const Ref<ast::LocalId> &name) { use(name); });
      if (step.binds())
        bind(step.bound, step.bound.id);
      if (step.binds() && (inLoop || step.cellType || step.kind == ast::Step::Assign))
        variables_.insert(step.bound.id);
      branches(step, inLoop);
    }
  }

  const ast::Program &ast_;
  const ast::Proc &proc_;
  std::vector<LocalUse> uses_;
  /// Each binder's local, and its position in `uses_`.
  std::vector<std::pair<ast::LocalId, size_t>> places_;
  std::set<ast::LocalId> variables_;
  Reaching reaching_;
  std::vector<std::pair<ast::LocalId, std::vector<Span>>> trail_;
  /// From the offset of a binder towards that of the first in its group.
  std::map<uint32_t, uint32_t> leaders_;
};

} // namespace

std::vector<LocalUse> localUsesIn(const ast::Program &ast, const ast::Proc &proc) {
  return proc.locals.empty() ? std::vector<LocalUse>() : BinderFinder(ast, proc).find();
}

} // namespace sintegrity::ide
