#include "bit_vectors.h"

#include <algorithm>
#include <bit>

namespace sintegrity::symbolic {
namespace {

Bits negatedIf(Gates &gates, Lit condition, const Bits &bits) {
  if (condition == Lit::no())
    return bits;
  Adder negation(gates, bits.size() + 1);
  negation.add(bits, -1);
  return pickBits(gates, condition, negation.total(), bits);
}

Bits magnitudeOf(Gates &gates, const Bits &bits) {
  Bits magnitude = negatedIf(gates, bits.back(), bits);
  magnitude.back() = Lit::no();
  return magnitude;
}

} // namespace

size_t widthOf(Interval range) {
  return 1 + std::bit_width(uint64_t(std::max<int64_t>({range.high, ~range.low, 0})));
}

Bits constantBits(int64_t value) {
  Bits bits(widthOf({value, value}));
  for (size_t i = 0; i < bits.size(); ++i)
    bits[i] = (uint64_t(value) >> i & 1U) != 0 ? Lit::yes() : Lit::no();
  return bits;
}

Bits pickBits(Gates &gates, Lit condition, const Bits &yes, const Bits &no) {
  Bits bits(std::max(yes.size(), no.size()));
  for (size_t i = 0; i < bits.size(); ++i)
    bits[i] = gates.pick(condition, bitAt(yes, i), bitAt(no, i));
  return bits;
}

Lit equalBits(Gates &gates, const Bits &a, const Bits &b) {
  Lits same(std::max(a.size(), b.size()));
  for (size_t i = 0; i < same.size(); ++i)
    same[i] = ~gates.differ(bitAt(a, i), bitAt(b, i));
  return gates.all(std::move(same));
}

Lit lessBits(Gates &gates, const Bits &a, const Bits &b) {
  const size_t sign = std::max(a.size(), b.size()) - 1;
  Lit less = Lit::no();
  for (size_t i = 0; i < sign; ++i)
    less = gates.majority(~bitAt(a, i), bitAt(b, i), less);
  return gates.majority(a.back(), ~b.back(), less);
}

/// A run of ones in the weight is one bit added and one taken away, and -b is ~b - 1.
void Adder::add(Lit bit, UnsignedWide weight) {
  if (bit.variable() == 0) {
    constant_ += bit == Lit::yes() ? weight : 0;
    return;
  }
  for (size_t column = 0; column < columns_.size() && weight != 0; ++column, weight >>= 1U) {
    if ((weight & 7U) == 7) {
      columns_[column].push_back(~bit);
      constant_ -= UnsignedWide{1} << column;
      ++weight;
    } else if ((weight & 1U) != 0) {
      columns_[column].push_back(bit);
    }
  }
}

void Adder::add(const Bits &bits, Wide factor) {
  for (size_t i = 0; i < bits.size(); ++i)
    add(bits[i], (i + 1 < bits.size() ? UnsignedWide(factor) : -UnsignedWide(factor)) << i);
}

Bits Adder::total() {
  Bits bits;
  for (size_t column = 0; column < columns_.size(); ++column) {
    Lits &own = columns_[column];
    if ((constant_ >> column & 1U) != 0)
      own.push_back(Lit::yes());
    for (size_t next = 0; own.size() - next > 1;) {
      const Lit a = own[next++];
      const Lit b = own[next++];
      const Lit c = next < own.size() ? own[next++] : Lit::no();
      own.push_back(gates_.differ(gates_.differ(a, b), c));
      if (column + 1 < columns_.size())
        columns_[column + 1].push_back(gates_.majority(a, b, c));
    }
    bits.push_back(own.empty() ? Lit::no() : own.back());
  }
  return bits;
}

/// Long division. The remainder so far never has more bits than the divisor.
Division divideMagnitudes(Gates &gates, const Bits &a, const Bits &b) {
  Division result{Bits(a.size(), Lit::no()), {Lit::no()}};
  for (size_t i = a.size() - 1; i-- > 0;) {
    Bits &rest = result.remainder;
    rest.insert(rest.begin(), a[i]);
    result.quotient[i] = ~lessBits(gates, rest, b);
    if (result.quotient[i] != Lit::no()) {
      Adder difference(gates, std::min(rest.size(), b.size()));
      difference.add(rest);
      difference.add(b, -1);
      rest = pickBits(gates, result.quotient[i], difference.total(), rest);
    }
    rest.resize(std::min(rest.size(), b.size()));
    rest.back() = Lit::no();
  }
  return result;
}

Division divideBits(Gates &gates, const Bits &a, const Bits &b) {
  const Bits zero = constantBits(0);
  const Division plain = divideMagnitudes(gates, magnitudeOf(gates, a), magnitudeOf(gates, b));
  const Lit signsDiffer = gates.differ(a.back(), b.back());
  const Lit roundsDown = gates.both(signsDiffer, ~equalBits(gates, plain.remainder, zero));
  Adder quotient(gates, a.size() + 2);
  quotient.add(negatedIf(gates, signsDiffer, plain.quotient));
  quotient.add({roundsDown});
  Adder remainder(gates, b.size() + 2);
  remainder.add(negatedIf(gates, a.back(), plain.remainder));
  remainder.add(pickBits(gates, roundsDown, b, zero));
  const Lit byZero = equalBits(gates, b, zero);
  Bits whole = pickBits(gates, byZero, zero, quotient.total());
  return {std::move(whole), pickBits(gates, byZero, a, remainder.total())};
}

} // namespace sintegrity::symbolic
