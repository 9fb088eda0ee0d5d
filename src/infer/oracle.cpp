#include "oracle.h"

#include <algorithm>
#include <cadical.hpp>

extern "C" char **environ; // NOLINT(readability-redundant-declaration): not on every system.

namespace sintegrity::infer {
namespace {

// In steps of the budget.
constexpr uint64_t costOfSolver = 20'000;
constexpr uint64_t costOfLiteral = 10;
constexpr uint64_t costOfConflict = 2'000;

constexpr int satisfiable = 10;
constexpr int unknown = 0;

int dimacs(Lit lit) { return static_cast<int>(lit.variable()) * (lit.negative() ? -1 : 1); }

/// While it lives, the environment lacks CaDiCaL's variables. A new solver reads them, and would
/// then print, trace or abort.
class OwnEnvironment {
public:
  OwnEnvironment() {
    const auto isSolvers = [](const char *entry) {
      return std::string_view(entry).starts_with("CADICAL");
    };
    char **end = callers_;
    while (end && *end)
      ++end;
    if (std::none_of(callers_, end, isSolvers))
      return;
    // Another thread may still read it after we are done, so it is never freed.
    static auto &others = *new std::vector<char *>;
    others.clear();
    std::remove_copy_if(callers_, end + 1, std::back_inserter(others),
                        [&](const char *entry) { return entry && isSolvers(entry); });
    environ = others.data();
    swapped_ = true;
  }
  OwnEnvironment(const OwnEnvironment &) = delete;
  OwnEnvironment &operator=(const OwnEnvironment &) = delete;
  ~OwnEnvironment() {
    if (swapped_)
      environ = callers_;
  }

private:
  char **callers_ = environ;
  bool swapped_ = false;
};

} // namespace

/// Counts conflicts by the clauses that they teach.
struct Oracle::Solver final : CaDiCaL::Learner {
  bool learning(int /*size*/) override {
    ++conflicts;
    return false;
  }
  void learn(int /*literal*/) override {}

  uint64_t conflicts = 0;
  CaDiCaL::Solver sat;
};

Oracle::Oracle(const Formula &formula, bool selectable)
    : budget_(formula.budget()), variables_(formula.variables()), model_(variables_) {
  const OwnEnvironment environment;
  solver_ = std::make_unique<Solver>();
  CaDiCaL::Solver &sat = solver_->sat;
  budget_.spend(costOfSolver + costOfLiteral * variables_);
  sat.set("quiet", 1);
  // The search for lucky models tries "all false" first, the opposite of what is wanted.
  sat.set("lucky", 0);
  sat.connect_learner(solver_.get());
  sat.reserve(static_cast<int>(variables_));
  for (const Formula::Clause &clause : formula.clauses()) {
    budget_.spend(costOfLiteral * clause.size);
    for (const Lit lit : formula.literals(clause))
      sat.add(dimacs(lit));
    if (selectable && clause.tag)
      sat.add(dimacs(~selector(clause.tag)));
    sat.add(0);
  }
}

Oracle::~Oracle() { solver_->sat.disconnect_learner(); }

void Oracle::commit(Lit lit) {
  solver_->sat.add(dimacs(lit));
  solver_->sat.add(0);
}

bool Oracle::solve(const Lits &assumptions) {
  CaDiCaL::Solver &sat = solver_->sat;
  budget_.spend(assumptions.size() + 1);
  for (const Lit lit : assumptions)
    sat.assume(dimacs(lit));
  sat.limit("conflicts",
            static_cast<int>(std::min<uint64_t>(budget_.left() / costOfConflict + 1, INT32_MAX)));
  const int answer = sat.solve();
  budget_.spend(answer == unknown ? UINT64_MAX
                                  : costOfConflict * std::exchange(solver_->conflicts, 0));
  if (answer != satisfiable)
    return false;
  budget_.spend(costOfLiteral * variables_);
  for (uint32_t variable = 1; variable < variables_; ++variable)
    model_[variable] = sat.val(static_cast<int>(variable)) > 0;
  return true;
}

Lits Oracle::failed(const Lits &assumptions) {
  Lits failed;
  std::copy_if(assumptions.begin(), assumptions.end(), std::back_inserter(failed),
               [&](Lit lit) { return solver_->sat.failed(dimacs(lit)); });
  return failed;
}

} // namespace sintegrity::infer
