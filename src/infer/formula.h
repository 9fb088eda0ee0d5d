#pragma once

#include "sintegrity/analysis/facts.h"
#include "sintegrity/infer/conflict.h"
#include "sintegrity/solver/solver.h"
#include "sintegrity/support/budget.h"

namespace sintegrity::infer {

inline constexpr Lit yes = Lit::yes();
inline constexpr Lit no = Lit::no();

/// The premise to which a clause belongs. None for one that only defines a value.
using Tag = Id<struct Origin>;

/// Clauses, and the search for their greatest model.
class Formula {
public:
  struct Clause {
    uint32_t first;
    uint32_t size;
    Tag tag;
    /// The next clause that watches each of its first two literals.
    std::array<uint32_t, 2> next;
  };
  struct Outcome {
    bool satisfiable = false;
    /// If so, whether each literal holds, by its code.
    std::vector<uint8_t> model;
    /// If not, assumptions that cannot all hold.
    Lits core;

    bool holds(Lit lit) const { return model[lit.code] != 0; }
  };

  explicit Formula(Budget &budget) : budget_(budget), watches_(2, end) {}

  Lit fresh();
  void add(std::span<const Lit> clause, Tag tag = {});
  void add(std::initializer_list<Lit> clause, Tag tag = {}) {
    add(std::span(clause.begin(), clause.end()), tag);
  }
  /// The model that makes each variable true where it can, earlier ones first. It is the same
  /// however it is found.
  Outcome solve(const Lits &assumptions);

  uint32_t variables() const { return watches_.size() / 2; }
  const std::vector<Clause> &clauses() const { return clauses_; }
  std::span<const Lit> literals(const Clause &clause) const {
    return std::span(literals_).subspan(clause.first, clause.size);
  }
  Budget &budget() const { return budget_; }

private:
  class Trail;
  static constexpr uint32_t end = UINT32_MAX;

  Budget &budget_;
  Lits literals_;
  std::vector<Clause> clauses_;
  /// The clauses with fewer than two literals.
  std::vector<uint32_t> units_;
  /// The first clause that watches each literal.
  std::vector<uint32_t> watches_;
};

} // namespace sintegrity::infer
