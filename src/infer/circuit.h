#pragma once

#include "formula.h"
#include "semilattice.h"

namespace sintegrity::infer {

/// A term whose bits are literals.
using Value = Id<struct ValueTag>;

/// A label or a running level.
struct Pair {
  Value confidentiality;
  Value integrity;

  bool operator==(const Pair &) const = default;
};

/// Writes values, and relations between them, into a formula. It shares equal gates, and folds
/// constants.
class Circuit {
public:
  Circuit(Formula &formula, Semilattice &semilattice)
      : formula_(formula), semilattice_(semilattice), width_(semilattice.width()) {}

  size_t width() const { return width_; }
  Lit bit(Value value, size_t m) const { return bits_[value.index * width_ + m]; }
  void appendBits(Lits &lits, Value value) const;
  Value constant(Security security);
  /// None unless the value is a constant.
  Security known(Value value) const { return known_[value]; }
  /// Any bits, which something else must make a term.
  Value free();
  /// Any term.
  Value hole();
  /// With a tag, it is that premise which keeps the join above `b`.
  Value join(Value a, Value b, Tag tag = {});

  void requireBelow(Value lower, Value upper, Tag tag);
  Lit below(Value lower, Value upper);
  Lit equal(Value a, Value b) { return all({below(a, b), below(b, a)}); }
  Lit all(Lits lits);
  Lit either(Lit a, Lit b) { return ~all({~a, ~b}); }

private:
  void pickGenerators(Value value);

  Formula &formula_;
  Semilattice &semilattice_;
  size_t width_;
  Lits bits_;
  Table<Value, Security> known_;
  std::map<Security, Value> constants_;
  std::unordered_map<uint64_t, Lit> belows_;
  std::map<Lits, Lit> gates_;
};

} // namespace sintegrity::infer
