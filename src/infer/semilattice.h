#pragma once

#include "sintegrity/analysis/facts.h"
#include "sintegrity/infer/conflict.h"
#include "sintegrity/support/budget.h"

namespace sintegrity::infer {

/// A value: for each meet-irreducible `m` of a semilattice, whether it is below `m`. A join is then
/// a bitwise and, and `a ⊑ b` is "each bit of `b` implies that of `a`". Each char is 0 or 1.
using Bits = std::string;

/// The terms of one theory, up to equality.
class Semilattice {
public:
  Semilattice(const Program &program, Logic &logic, TheoryId theory, Budget &budget);

  size_t width() const { return irreducibles_.size(); }
  const Bits &bitsOf(Security security);
  /// A shortest term with this value.
  Security termOf(const Bits &bits);

  /// Every value is a join of some of these.
  const std::vector<Bits> &generators() const { return generators_; }
  /// As runs of positions, each from its first to past its last.
  using Runs = std::vector<std::pair<size_t, size_t>>;
  const Runs &generatorsNotBelow(size_t m) const { return notBelow_[m]; }
  /// If so, the values are just the bits that respect `implications`; but for all ones, where there
  /// is no bottom.
  bool distributive() const { return distributive_; }
  bool hasBottom() const { return byBits_.contains(Bits(width(), 1)); }
  /// The first bit of each pair implies the second.
  const std::vector<std::pair<uint32_t, uint32_t>> &implications() const { return implications_; }

private:
  struct Element {
    Atoms closure;
    Atoms term;
  };
  uint32_t add(Atoms term);
  uint32_t join(uint32_t a, uint32_t b);
  bool below(uint32_t a, uint32_t b) const {
    return theory_.contains(elements_[b].closure, elements_[a].term);
  }
  std::vector<uint32_t> addAtoms(const Theory &theory);
  void findIrreducibles(const std::vector<uint32_t> &generators);
  Bits measure(const Atoms &atoms) const;
  void findImplications();

  Logic &logic_;
  Entailment &theory_;
  Budget &budget_;
  std::vector<Element> elements_;
  std::map<Atoms, uint32_t> byClosure_;
  /// Saves the search where a term is just a level.
  std::vector<uint32_t> byLevel_;
  std::vector<uint32_t> irreducibles_;
  std::unordered_map<Bits, uint32_t> byBits_;
  std::unordered_map<uint32_t, Bits> bitsOfSecurity_;
  std::vector<Bits> generators_;
  std::vector<Runs> notBelow_;
  std::vector<std::pair<uint32_t, uint32_t>> implications_;
  bool distributive_ = true;
};

} // namespace sintegrity::infer
