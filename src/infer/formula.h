#pragma once

#include "sintegrity/analysis/facts.h"
#include "sintegrity/infer/conflict.h"
#include "sintegrity/support/budget.h"

namespace sintegrity::infer {

/// A variable or its negation. Variable 0 is always true, so the default is `yes`.
struct Lit {
  uint32_t code = 0;

  static Lit of(uint32_t variable) { return {2 * variable}; }
  uint32_t variable() const { return code / 2; }
  bool negative() const { return code % 2 != 0; }
  Lit operator~() const { return {code ^ 1U}; }
  friend bool operator==(Lit a, Lit b) { return a.code == b.code; }
  friend bool operator<(Lit a, Lit b) { return a.code < b.code; }
};
inline constexpr Lit yes{0};
inline constexpr Lit no{1};

using Lits = std::vector<Lit>;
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
