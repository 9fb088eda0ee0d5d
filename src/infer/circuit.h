#pragma once

#include "formula.h"
#include "semilattice.h"

namespace sintegrity::infer {

/// A term whose bits are literals.
using BitVector = Id<struct BitVectorTag>;

/// A label or a running level.
struct Pair {
  BitVector confidentiality;
  BitVector integrity;

  bool operator==(const Pair &) const = default;
};

/// Writes values, and relations between them, into a formula. It shares equal gates, and folds
/// constants.
class Circuit {
public:
  Circuit(Formula &formula, Semilattice &semilattice)
      : formula_(formula), semilattice_(semilattice), width_(semilattice.width()) {}

  size_t width() const { return width_; }
  Lit bit(BitVector value, size_t m) const { return bits_[value.index * width_ + m]; }
  void appendBits(Lits &lits, BitVector value) const;
  BitVector constant(Security security);
  /// None unless the value is a constant.
  Security known(BitVector value) const { return known_[value]; }
  /// Fresh bits. Other clauses must make them the value of a term.
  BitVector free();
  /// Any term.
  BitVector hole();
  /// With a tag, the result is above `b` only while that premise is in force.
  BitVector join(BitVector a, BitVector b, Tag tag = {});

  void requireBelow(BitVector lower, BitVector upper, Tag tag);
  Lit below(BitVector lower, BitVector upper);
  Lit equal(BitVector a, BitVector b) { return all({below(a, b), below(b, a)}); }
  Lit all(Lits lits);
  Lit either(Lit a, Lit b) { return ~all({~a, ~b}); }

private:
  void pickGenerators(BitVector value);

  Formula &formula_;
  Semilattice &semilattice_;
  size_t width_;
  Lits bits_;
  Table<BitVector, Security> known_;
  std::map<Security, BitVector> constants_;
  std::unordered_map<uint64_t, Lit> belows_;
  std::map<Lits, Lit> gates_;
};

} // namespace sintegrity::infer
