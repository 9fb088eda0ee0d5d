// Adders, comparators and dividers.
#pragma once

#include "sintegrity/symbolic/circuit.h"

namespace sintegrity::symbolic {

__extension__ using UnsignedWide = unsigned __int128;

inline Lit bitAt(const Bits &bits, size_t position) {
  return bits[std::min(position, bits.size() - 1)];
}
Bits constantBits(int64_t value);
/// How many bits, with the sign, a range needs.
size_t widthOf(Interval range);
Bits pickBits(Gates &gates, Lit condition, const Bits &yes, const Bits &no);
Lit equalBits(Gates &gates, const Bits &a, const Bits &b);
Lit lessBits(Gates &gates, const Bits &a, const Bits &b);

/// Adds up weighted bits, modulo 2 to the `width`, which is at most 128.
class Adder {
public:
  Adder(Gates &gates, size_t width) : gates_(gates), columns_(width) {}

  void add(Lit bit, UnsignedWide weight);
  void add(const Bits &bits, Wide factor = 1);
  Bits total();

private:
  Gates &gates_;
  std::vector<Lits> columns_;
  UnsignedWide constant_ = 0;
};

struct Division {
  Bits quotient;
  Bits remainder;
};
/// Of a number that is not negative by one that is positive.
Division divideMagnitudes(Gates &gates, const Bits &a, const Bits &b);
/// As in core/arithmetic.h, but that the quotient does not wrap.
Division divideBits(Gates &gates, const Bits &a, const Bits &b);

} // namespace sintegrity::symbolic
