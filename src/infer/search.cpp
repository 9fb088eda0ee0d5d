#include "search.h"

#include <algorithm>

namespace sintegrity::infer {
namespace {

constexpr uint64_t costOfUse = 200;

} // namespace

UseId Search::solve(const Root &root) {
  Problem &problem = roots_.emplace_back(world_.budget);
  encodeRoot(world_, rules_, root, problem);
  const UseId id = uses_.add(
      {.theory = root.theory, .problem = &problem, .header = nullptr, .depth = 0, .calls = 1});
  for (pending_.emplace(0, id); !pending_.empty();) {
    const UseId next = pending_.top().second;
    pending_.pop();
    if (uses_[next].state == Use::Open && uses_[next].calls > 0)
      attempt(next);
  }
  return id;
}

/// A use that is met twice is taken as solved, which handles recursion.
UseId Search::call(UseId caller, ProcId callee, Bits header) {
  const TheoryId theory = uses_[caller].theory;
  Shared &shared = problems_.try_emplace(pairKey(callee, theory), world_.budget).first->second;
  if (!std::exchange(shared.encoded, true))
    encodeBody(world_, rules_, callee, theory, shared.problem);
  world_.budget.spend(header.size());
  const auto [entry, fresh] = shared.uses.try_emplace(std::move(header), uses_.size());
  if (fresh) {
    world_.budget.spend(costOfUse);
    uses_.add({callee, theory, &shared.problem, &entry->first, uses_[caller].depth + 1});
  }
  Use &use = uses_[entry->second];
  if (use.callers.empty() || use.callers.back() != caller)
    use.callers.push_back(caller);
  if (use.calls++ == 0 && use.state == Use::Open)
    pending_.emplace(use.depth, entry->second);
  return entry->second;
}

void Search::applyLearntClauses(const Use &use) {
  Problem &problem = *use.problem;
  for (Site &site : problem.sites) {
    const auto callee =
        site.entered ? problems_.find(pairKey(site.callee, use.theory)) : problems_.end();
    if (callee == problems_.end())
      continue;
    for (const Problem &taught = callee->second.problem; site.learnt < taught.learnt.size();
         ++site.learnt) {
      Lits clause;
      for (const Lit lit : taught.learnt[site.learnt].clause) {
        assert(lit.variable() <= site.header.size() && "a learnt clause speaks only of the header");
        const Lit bit = site.header[lit.variable() - 1];
        clause.push_back(lit.negative() ? ~bit : bit);
      }
      world_.budget.spend(costOfUse);
      const Tag tag =
          problem.origins.add({Origin::Body, false, use.proc, site.action, site.callee});
      instances_[{&problem, tag}] = {&taught, site.learnt};
      problem.formula.add(clause, tag);
    }
  }
}

void Search::attempt(UseId id) {
  for (const UseId callee : std::exchange(uses_[id].callees, {}))
    if (callee) {
      assert(uses_[callee].calls > 0);
      --uses_[callee].calls;
    }
  Problem &problem = *uses_[id].problem;
  applyLearntClauses(uses_[id]);
  Lits assumptions;
  for (const char bit : uses_[id].header ? std::string_view(*uses_[id].header) : "") {
    const Lit lit = Lit::of(assumptions.size() + 1);
    assumptions.push_back(bit != 0 ? lit : ~lit);
  }
  const Formula::Outcome outcome = problem.formula.solve(assumptions);
  if (!outcome.satisfiable)
    return fail(id, outcome.core);

  uses_[id].state = Use::Solved;
  uses_[id].terms.clear();
  for (const Site &site : problem.sites) {
    Bits bits(site.header.size(), 0);
    std::transform(site.header.begin(), site.header.end(), bits.begin(),
                   [&](Lit lit) { return outcome.holds(lit); });
    if (!site.entered)
      uses_[id].terms += bits;
    const UseId callee = site.entered ? call(id, site.callee, std::move(bits)) : UseId();
    uses_[id].callees.push_back(callee);
  }
}

void Search::fail(UseId id, const Lits &core) {
  Use &use = uses_[id];
  assert(use.state == Use::Open);
  use.state = Use::Failed;
  LearntClause learntClause{{}, learntCount_++};
  for (const Lit lit : core)
    learntClause.clause.push_back(~lit);
  std::sort(learntClause.clause.begin(), learntClause.clause.end());
  std::vector<LearntClause> &learnt = use.problem->learnt;
  world_.budget.spend(learnt.size() + use.callers.size());
  if (std::none_of(learnt.begin(), learnt.end(),
                   [&](const LearntClause &known) { return known.clause == learntClause.clause; }))
    learnt.push_back(std::move(learntClause));
  for (const UseId caller : std::exchange(use.callers, {}))
    if (uses_[caller].state == Use::Solved) {
      uses_[caller].state = Use::Open;
      pending_.emplace(uses_[caller].depth, caller);
    }
}

} // namespace sintegrity::infer
