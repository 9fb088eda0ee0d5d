#include "sintegrity/solver/solver.h"

#include <algorithm>
#include <cadical.hpp>
#include <cassert>
#include <string_view>

extern "C" char **environ; // NOLINT(readability-redundant-declaration): not on every system.

namespace sintegrity {
namespace {

int dimacs(Lit lit) {
  assert(lit.variable() != 0);
  return static_cast<int>(lit.variable()) * (lit.negative() ? -1 : 1);
}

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
struct Solver::Backend final : CaDiCaL::Learner, CaDiCaL::Terminator {
  bool learning(int /*size*/) override {
    ++conflicts;
    return false;
  }
  void learn(int /*literal*/) override {}
  bool terminate() override { return goOn && *goOn && !(*goOn)(); }

  uint64_t conflicts = 0;
  const std::function<bool()> *goOn = nullptr;
  CaDiCaL::Solver sat;
};

Solver::Solver(uint32_t variables) {
  const OwnEnvironment environment;
  backend_ = std::make_unique<Backend>();
  CaDiCaL::Solver &sat = backend_->sat;
  sat.set("quiet", 1);
  // The search for lucky models tries "all false" first, the opposite of what inference wants.
  sat.set("lucky", 0);
  sat.connect_learner(backend_.get());
  sat.connect_terminator(backend_.get());
  sat.reserve(static_cast<int>(variables));
}

Solver::~Solver() {
  backend_->sat.disconnect_learner();
  backend_->sat.disconnect_terminator();
}

void Solver::add(std::span<const Lit> clause) {
  for (const Lit lit : clause)
    backend_->sat.add(dimacs(lit));
  backend_->sat.add(0);
}

void Solver::keep(Lit lit) { backend_->sat.freeze(dimacs(lit)); }

Answer Solver::solve(std::span<const Lit> assumptions, uint64_t conflicts,
                     const std::function<bool()> &goOn) {
  constexpr int satisfiable = 10;
  constexpr int unsatisfiable = 20;
  CaDiCaL::Solver &sat = backend_->sat;
  for (const Lit lit : assumptions)
    sat.assume(dimacs(lit));
  sat.limit("conflicts", static_cast<int>(std::min<uint64_t>(conflicts, INT32_MAX)));
  backend_->conflicts = 0;
  backend_->goOn = &goOn;
  const int answer = sat.solve();
  backend_->goOn = nullptr;
  return answer == satisfiable     ? Answer::Satisfiable
         : answer == unsatisfiable ? Answer::Unsatisfiable
                                   : Answer::Unknown;
}

uint64_t Solver::conflicts() const { return backend_->conflicts; }

bool Solver::holds(Lit lit) const {
  return (backend_->sat.val(static_cast<int>(lit.variable())) > 0) != lit.negative();
}

bool Solver::failed(Lit assumption) const { return backend_->sat.failed(dimacs(assumption)); }

} // namespace sintegrity
