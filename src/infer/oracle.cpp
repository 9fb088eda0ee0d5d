#include "oracle.h"

#include <algorithm>

namespace sintegrity::infer {
namespace {

// In steps of the budget.
constexpr uint64_t costOfSolver = 20'000;
constexpr uint64_t costOfLiteral = 10;
constexpr uint64_t costOfConflict = 2'000;

} // namespace

Oracle::Oracle(const Formula &formula, bool selectable)
    : solver_(formula.variables()), budget_(formula.budget()), variables_(formula.variables()),
      model_(variables_) {
  budget_.spend(costOfSolver + costOfLiteral * variables_);
  Lits literals;
  for (const Formula::Clause &clause : formula.clauses()) {
    budget_.spend(costOfLiteral * clause.size);
    literals.assign(formula.literals(clause).begin(), formula.literals(clause).end());
    if (selectable && clause.tag)
      literals.push_back(~selector(clause.tag));
    solver_.add(literals);
  }
}

void Oracle::commit(Lit lit) { solver_.add(std::span(&lit, 1)); }

bool Oracle::solve(const Lits &assumptions) {
  budget_.spend(assumptions.size() + 1);
  const Answer answer = solver_.solve(assumptions, budget_.left() / costOfConflict + 1);
  budget_.spend(answer == Answer::Unknown ? UINT64_MAX : costOfConflict * solver_.conflicts());
  if (answer != Answer::Satisfiable)
    return false;
  budget_.spend(costOfLiteral * variables_);
  for (uint32_t variable = 1; variable < variables_; ++variable)
    model_[variable] = solver_.holds(Lit::of(variable));
  return true;
}

Lits Oracle::failed(const Lits &assumptions) {
  Lits failed;
  std::copy_if(assumptions.begin(), assumptions.end(), std::back_inserter(failed),
               [&](Lit lit) { return solver_.failed(lit); });
  return failed;
}

} // namespace sintegrity::infer
