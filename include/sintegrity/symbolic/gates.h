// Logic gates, as clauses of the solver.
#pragma once

#include "sintegrity/solver/solver.h"
#include "sintegrity/symbolic/meter.h"

#include <array>
#include <unordered_map>

namespace sintegrity::symbolic {

/// Constants are folded, and equal gates are one. All its work is charged to a meter, so each
/// function may throw what that does; also `PastLimit`, past `limits::gates`.
class Gates {
public:
  explicit Gates(Meter &meter);

  Lit fresh();
  Lit both(Lit a, Lit b);
  Lit either(Lit a, Lit b) { return ~both(~a, ~b); }
  Lit differ(Lit a, Lit b);
  Lit pick(Lit condition, Lit yes, Lit no);
  Lit majority(Lit a, Lit b, Lit c);
  Lit all(Lits lits);

  /// One of them must hold.
  void require(Lits clause);
  /// Says that many later clauses will use this literal.
  void keep(Lit lit);
  /// Unknown once it has spent `work`, or all that the meter has left.
  Answer solve(Lits assumptions, uint64_t work);
  /// In the model that was just found.
  bool holds(Lit lit) const { return lit.variable() == 0 ? lit == Lit::yes() : solver_.holds(lit); }
  size_t size() const { return variables_; }

private:
  enum Kind : uint8_t { Both, Differ, Pick, Majority };
  using Key = std::array<uint32_t, 4>;
  struct KeyHash {
    size_t operator()(const Key &key) const;
  };

  /// The output of a gate, and whether it has yet to get its clauses.
  std::pair<Lit, bool> output(Kind kind, Lit a, Lit b, Lit c = {});
  void add(std::initializer_list<Lit> clause) { solver_.add(clause); }

  Meter &meter_;
  Solver solver_;
  uint32_t variables_ = 1;
  bool isContradictory_ = false;
  std::unordered_map<Key, Lit, KeyHash> outputs_;
};

} // namespace sintegrity::symbolic
