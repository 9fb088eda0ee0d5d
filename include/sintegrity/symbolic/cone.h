// The terms that lie under some others, and what can be done with them all at once.
#pragma once

#include "sintegrity/symbolic/terms.h"

namespace sintegrity::symbolic {

/// A value for each variable, by its number. One that it lacks has the value that is nearest to 0.
class Assignment {
public:
  int64_t of(const Node &variable) const {
    return size_t(variable.constant) < values_.size() && values_[variable.constant]
               ? *values_[variable.constant]
               : variable.range.clamp(0);
  }
  void set(const Node &variable, int64_t value) {
    assert(variable.op == Node::Variable && variable.range.clamp(value) == value);
    values_.resize(std::max<size_t>(values_.size(), variable.constant + 1));
    values_[variable.constant] = value;
  }

private:
  std::vector<std::optional<int64_t>> values_;
};

using Substitution = std::unordered_map<uint32_t, Term>;

/// Operands come before their users.
class Cone {
public:
  /// It does not look under a term for which `isLeaf` holds.
  Cone(Terms &terms, std::span<const Term> roots, const std::function<bool(Term)> &isLeaf = {});

  const TermList &order() const { return order_; }
  size_t size() const { return order_.size(); }
  bool contains(Term term) const { return positions_.contains(term.index); }
  size_t position(Term term) const { return positions_.at(term.index); }
  TermList variables() const;

  /// The value of each term, by position. Only for a cone with no leaves of its own.
  std::vector<int64_t> evaluate(const Assignment &assignment) const;
  /// The values of the roots among those.
  std::vector<int64_t> atRoots(std::span<const int64_t> values) const;
  /// The roots, with each key of the substitution replaced.
  TermList substitute(const Substitution &substitution) const;

private:
  Terms *terms_;
  TermList order_;
  std::unordered_map<uint32_t, uint32_t> positions_;
  /// As positions: the roots, and the operands of one term after another.
  std::vector<uint32_t> roots_;
  std::vector<uint32_t> operands_;
  std::vector<bool> isLeaf_;
};

inline std::vector<int64_t> evaluate(Terms &terms, std::span<const Term> roots,
                                     const Assignment &assignment) {
  const Cone cone(terms, roots);
  return cone.atRoots(cone.evaluate(assignment));
}

inline TermList concatenate(TermList first, std::span<const Term> second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

} // namespace sintegrity::symbolic
