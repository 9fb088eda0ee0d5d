// Only `sync` has real disjunctions. All else is Horn clauses, for which propagation is complete,
// so most formulas never reach the SAT solver.
#include "formula.h"

#include "oracle.h"

#include <algorithm>

namespace sintegrity::infer {
namespace {

constexpr uint64_t costOfMemory = 8;

} // namespace

Lit Formula::fresh() {
  budget_.spend(costOfMemory);
  watches_.push_back(end);
  watches_.push_back(end);
  return Lit::of(variables() - 1);
}

void Formula::add(std::span<const Lit> clause, Tag tag) {
  budget_.spend(clause.size());
  if (std::find(clause.begin(), clause.end(), yes) != clause.end())
    return;
  const uint32_t first = literals_.size();
  std::remove_copy(clause.begin(), clause.end(), std::back_inserter(literals_), no);
  std::sort(literals_.begin() + first, literals_.end());
  literals_.erase(std::unique(literals_.begin() + first, literals_.end()), literals_.end());
  if (std::adjacent_find(literals_.begin() + first, literals_.end(),
                         [](Lit a, Lit b) { return a == ~b; }) != literals_.end())
    return literals_.resize(first);
  const uint32_t id = clauses_.size();
  Clause &added = clauses_.emplace_back(Clause{first, uint32_t(literals_.size() - first), tag, {}});
  budget_.spend(costOfMemory * added.size);
  if (added.size < 2)
    return units_.push_back(id);
  for (const uint32_t side : {0, 1})
    added.next[side] = std::exchange(watches_[literals_[first + side].code], id);
}

/// A partial assignment, closed under unit propagation with two watched literals.
class Formula::Trail {
public:
  explicit Trail(Formula &formula)
      : formula_(formula), holds_(formula.watches_.size()), reasons_(formula.variables()) {
    formula.budget_.spend(formula.variables());
    trail_.reserve(formula.variables());
    assign(yes, end);
  }

  bool start(const Lits &assumptions) {
    for (const Lit lit : assumptions)
      assign(lit, end);
    for (const uint32_t id : formula_.units_) {
      const Clause &unit = formula_.clauses_[id];
      const Lit lit = unit.size == 0 ? no : formula_.literals_[unit.first];
      if (holds(~lit)) {
        conflict_ = id;
        return false;
      }
      if (!holds(lit))
        assign(lit, id);
    }
    return propagate();
  }

  /// The assumptions from which `start` came to its conflict.
  Lits core() const {
    Lits core;
    std::vector<bool> seen(formula_.variables());
    for (std::vector<uint32_t> pending{conflict_}; !pending.empty();) {
      const Clause &clause = formula_.clauses_[pending.back()];
      pending.pop_back();
      for (const Lit lit : formula_.literals(clause)) {
        if (holds(lit) || seen[lit.variable()])
          continue;
        seen[lit.variable()] = true;
        if (reasons_[lit.variable()] == end)
          core.push_back(~lit);
        else
          pending.push_back(reasons_[lit.variable()]);
      }
    }
    return core;
  }

  /// Makes each open variable true, or else false. `allows` has the last word on each choice.
  template <class Allows> bool complete(const Allows &allows) {
    for (uint32_t variable = 1; variable < formula_.variables(); ++variable) {
      const Lit lit = Lit::of(variable);
      if (!holds(lit) && !holds(~lit) && !attempt(lit, allows) && !attempt(~lit, allows))
        return false;
    }
    return true;
  }

  Outcome model() { return {true, std::move(holds_), {}}; }

private:
  bool holds(Lit lit) const { return holds_[lit.code] != 0; }

  void assign(Lit lit, uint32_t reason) {
    holds_[lit.code] = 1;
    reasons_[lit.variable()] = reason;
    trail_.push_back(lit);
  }

  template <class Allows> bool attempt(Lit lit, const Allows &allows) {
    const size_t size = trail_.size();
    assign(lit, end);
    if (propagate() && allows(lit))
      return true;
    for (; trail_.size() > size; trail_.pop_back())
      holds_[trail_.back().code] = 0;
    propagated_ = size;
    return false;
  }

  bool propagate() {
    while (propagated_ < trail_.size())
      if (!visitWatchers(~trail_[propagated_++]))
        return false;
    return true;
  }

  bool visitWatchers(Lit failed) {
    for (uint32_t *link = &formula_.watches_[failed.code]; *link != end;) {
      const uint32_t id = *link;
      Clause &clause = formula_.clauses_[id];
      Lit *lits = &formula_.literals_[clause.first];
      const size_t side = lits[1] == failed ? 1 : 0;
      const Lit other = lits[1 - side];
      Lit *last = lits + clause.size;
      Lit *spare =
          holds(other) ? last : std::find_if(lits + 2, last, [&](Lit lit) { return !holds(~lit); });
      formula_.budget_.spend(holds(other) ? 1 : spare - lits);
      if (spare != last) {
        std::swap(lits[side], *spare);
        *link = clause.next[side];
        clause.next[side] = std::exchange(formula_.watches_[lits[side].code], id);
        continue;
      }
      if (holds(~other)) {
        conflict_ = id;
        return false;
      }
      if (!holds(other))
        assign(other, id);
      link = &clause.next[side];
    }
    return true;
  }

  Formula &formula_;
  std::vector<uint8_t> holds_;
  std::vector<uint32_t> reasons_;
  Lits trail_;
  size_t propagated_ = 0;
  uint32_t conflict_ = end;
};

Formula::Outcome Formula::solve(const Lits &assumptions) {
  Trail greedy(*this);
  if (!greedy.start(assumptions))
    return {.core = greedy.core()};
  if (greedy.complete([](Lit) { return true; }))
    return greedy.model();

  // A dead end: some earlier choice was wrong, or none is right.
  Oracle oracle(*this);
  if (!oracle.solve(assumptions))
    return {.core = oracle.failed(assumptions)};
  for (const Lit lit : assumptions)
    oracle.commit(lit);
  Trail guided(*this);
  guided.start(assumptions);
  guided.complete([&](Lit lit) {
    if (!oracle.holds(lit) && !oracle.solve({lit}))
      return false;
    oracle.commit(lit);
    return true;
  });
  return guided.model();
}

} // namespace sintegrity::infer
