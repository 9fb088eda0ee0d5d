#include "sintegrity/symbolic/gates.h"

#include "sintegrity/support/limits.h"

#include <algorithm>

namespace sintegrity::symbolic {
namespace {

// In steps of the meter, each of which takes about 50 ns.
constexpr uint64_t costOfSolver = 2'000;
constexpr uint64_t costOfGate = 40;
constexpr uint64_t costOfConflict = 800;
/// A conflict, and a call, take longer in a larger circuit.
constexpr uint64_t gatesPerStepOfConflict = 10;
constexpr uint64_t stepsPerGateOfCall = 1;

constexpr Lit yes = Lit::yes();
constexpr Lit no = Lit::no();

} // namespace

size_t Gates::KeyHash::operator()(const Key &key) const {
  uint64_t hash = 0;
  for (const uint32_t word : key)
    hash = (hash + word) * 0x9e3779b97f4a7c15U;
  return hash >> 32U;
}

Gates::Gates(Meter &meter) : meter_(meter) { meter.spend(costOfSolver); }

Lit Gates::fresh() {
  meter_.spend(costOfGate);
  if (variables_ > limits::gates)
    throw PastLimit{std::to_string(limits::gates) + " gates"};
  return Lit::of(variables_++);
}

std::pair<Lit, bool> Gates::output(Kind kind, Lit a, Lit b, Lit c) {
  const Key key{kind, a.code, b.code, c.code};
  if (const auto known = outputs_.find(key); known != outputs_.end())
    return {known->second, false};
  const Lit made = fresh();
  outputs_.emplace(key, made);
  return {made, true};
}

Lit Gates::both(Lit a, Lit b) {
  if (b < a)
    std::swap(a, b);
  if (a == no || a == ~b)
    return no;
  if (a == yes || a == b)
    return b;
  const auto [out, isNew] = output(Both, a, b);
  if (isNew) {
    add({~out, a});
    add({~out, b});
    add({out, ~a, ~b});
  }
  return out;
}

Lit Gates::differ(Lit a, Lit b) {
  if (a.negative() || b.negative())
    return a.negative() ? ~differ(~a, b) : ~differ(a, ~b);
  if (b < a)
    std::swap(a, b);
  if (a == yes || a == b)
    return a == b ? no : ~b;
  const auto [out, isNew] = output(Differ, a, b);
  if (isNew) {
    add({~out, a, b});
    add({~out, ~a, ~b});
    add({out, ~a, b});
    add({out, a, ~b});
  }
  return out;
}

Lit Gates::pick(Lit condition, Lit ifYes, Lit ifNo) {
  if (condition.negative())
    return pick(~condition, ifNo, ifYes);
  if (condition == yes || ifYes == ifNo)
    return ifYes;
  if (ifYes.variable() == 0 || ifYes.variable() == condition.variable())
    return ifYes.negative() ? both(~condition, ifNo) : either(condition, ifNo);
  if (ifNo.variable() == 0 || ifNo.variable() == condition.variable())
    return ifNo == no || ifNo == condition ? both(condition, ifYes) : either(~condition, ifYes);
  if (ifYes == ~ifNo)
    return differ(condition, ifNo);
  const auto [out, isNew] = output(Pick, condition, ifYes, ifNo);
  if (isNew) {
    add({~condition, ~ifYes, out});
    add({~condition, ifYes, ~out});
    add({condition, ~ifNo, out});
    add({condition, ifNo, ~out});
    // These two follow, and let the solver see the output before the condition.
    add({~ifYes, ~ifNo, out});
    add({ifYes, ifNo, ~out});
  }
  return out;
}

Lit Gates::majority(Lit a, Lit b, Lit c) {
  std::array sorted{a, b, c};
  std::sort(sorted.begin(), sorted.end());
  const auto [x, y, z] = sorted;
  if (x.variable() == 0)
    return x == yes ? either(y, z) : both(y, z);
  if (x.variable() == y.variable())
    return x == y ? x : z;
  if (y.variable() == z.variable())
    return y == z ? y : x;
  if (x.negative())
    return ~majority(~x, ~y, ~z);
  const auto [out, isNew] = output(Majority, x, y, z);
  for (size_t i = 0; isNew && i < 3; ++i) {
    add({~sorted[i], ~sorted[(i + 1) % 3], out});
    add({sorted[i], sorted[(i + 1) % 3], ~out});
  }
  return out;
}

Lit Gates::all(Lits lits) {
  std::erase(lits, yes);
  if (lits.size() <= 2 || std::ranges::count(lits, no) > 0)
    return lits.empty() ? yes : lits.size() > 2 ? no : both(lits.front(), lits.back());
  meter_.spend(lits.size() * costOfGate / 4);
  const Lit out = fresh();
  for (Lit &each : lits) {
    add({~out, each});
    each = ~each;
  }
  lits.push_back(out);
  solver_.add(lits);
  return out;
}

void Gates::require(Lits clause) {
  meter_.spend(clause.size());
  if (std::ranges::count(clause, yes) > 0)
    return;
  std::erase(clause, no);
  isContradictory_ |= clause.empty();
  solver_.add(clause);
}

void Gates::keep(Lit lit) {
  if (lit.variable() != 0)
    solver_.keep(lit);
}

Answer Gates::solve(Lits assumptions, uint64_t work) {
  std::erase(assumptions, yes);
  if (isContradictory_ || std::ranges::count(assumptions, no) > 0)
    return Answer::Unsatisfiable;
  meter_.spend(costOfConflict + variables_ * stepsPerGateOfCall);
  const uint64_t perConflict = costOfConflict + variables_ / gatesPerStepOfConflict;
  const Answer answer = solver_.solve(
      assumptions, std::min(work, meter_.budget.left()) / perConflict + 1, meter_.goOn);
  meter_.spend(std::min(solver_.conflicts() * perConflict, meter_.budget.left()));
  if (answer == Answer::Unknown)
    meter_.poll();
  return answer;
}

} // namespace sintegrity::symbolic
