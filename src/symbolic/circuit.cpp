#include "sintegrity/symbolic/circuit.h"

#include "bit_vectors.h"

#include <bit>

namespace sintegrity::symbolic {
namespace {

bool isPowerOfTwo(std::optional<int64_t> value) {
  return value && *value > 0 && std::has_single_bit(uint64_t(*value));
}

/// Drops the bits that the range does not need, and fixes the sign if it is known.
Bits fitted(Bits bits, Interval range) {
  bits.resize(widthOf(range), bits.back());
  if (range.low >= 0)
    bits.back() = Lit::no();
  return bits;
}

} // namespace

bool Circuit::isCut(Term term) const {
  constexpr size_t manyParts = 48;
  constexpr size_t narrow = 8;
  const Node &node = terms_[term];
  if (precision_ == Exact || node.parts.empty())
    return false;
  const bool isWide = widthOf(terms_[node[0]].range) > narrow;
  switch (node.op) {
  case Node::Product: return widthOf(node.range) > 2 * narrow;
  case Node::Quotient:
  case Node::Remainder: return isWide && !isPowerOfTwo(terms_.known(node[1]));
  case Node::Residue: return isWide && !isPowerOfTwo(node.modulus);
  case Node::Sum: return node.parts.size() > manyParts;
  case Node::Element: return node.parts.size() * widthOf(node.range) > manyParts * narrow;
  default: return false;
  }
}

const Bits &Circuit::bitsOf(Term term) {
  const Cone cone(terms_, std::span(&term, 1),
                  [&](Term each) { return encoded_.contains(each.index) || isCut(each); });
  for (const Term each : cone.order()) {
    if (encoded_.contains(each.index))
      continue;
    const Node &node = terms_[each];
    const bool isFree = node.op == Node::Variable || isCut(each);
    Bits bits = isFree ? freeWord(node.range) : fitted(encode(node), node.range);
    encoded_.emplace(each.index, std::move(bits));
    if (node.op == Node::Variable)
      variables_.push_back(each);
    isExact_ &= !isCut(each);
  }
  return encoded_.at(term.index);
}

Bits Circuit::freeWord(Interval range) {
  Bits bits(widthOf(range), Lit::no());
  for (size_t i = 0; i + (range.low >= 0 ? 1 : 0) < bits.size(); ++i) {
    bits[i] = gates.fresh();
    // A clause that always holds, so that the solver has a value for a bit that nothing reads.
    gates.require({bits[i], ~bits[i]});
  }
  gates.require({~lessBits(gates, bits, constantBits(range.low))});
  gates.require({~lessBits(gates, constantBits(range.high), bits)});
  return bits;
}

Bits Circuit::encodeSum(const Node &node, size_t width) {
  Adder adder(gates, width);
  adder.add(Lit::yes(), node.constant);
  for (size_t i = 0; i < node.parts.size(); ++i)
    adder.add(operand(node, i), node.parts[i].factor);
  return adder.total();
}

/// The weight of each bit is reduced first, so that the sum is at most a few times the modulus.
Bits Circuit::encodeResidue(const Node &node) {
  if (isPowerOfTwo(node.modulus))
    return encodeSum(node, widthOf(node.range));
  std::vector<std::pair<Lit, int64_t>> weighted;
  Wide constant = node.constant;
  UnsignedWide largest = node.modulus;
  for (size_t i = 0; i < node.parts.size(); ++i) {
    const Bits &bits = operand(node, i);
    int64_t weight = node.parts[i].factor;
    for (const Lit &bit : bits) {
      const int64_t own = &bit == &bits.back() ? -weight : weight;
      weight = reduce(2 * Wide{weight}, node.modulus);
      if (bit == Lit::no())
        continue;
      // -w * b is w * ~b - w.
      constant += std::min<int64_t>(own, 0);
      largest += weighted.emplace_back(own < 0 ? ~bit : bit, std::abs(own)).second;
    }
  }
  size_t width = 1;
  for (; largest != 0; largest >>= 1U)
    ++width;
  Adder adder(gates, width);
  adder.add(Lit::yes(), (constant % node.modulus + node.modulus) % node.modulus);
  for (const auto &[bit, weight] : weighted)
    adder.add(bit, weight);
  Bits total = adder.total();
  total.back() = Lit::no();
  return divideMagnitudes(gates, total, constantBits(node.modulus)).remainder;
}

Bits Circuit::encodeDivision(const Node &node) {
  const Bits &a = operand(node, 0);
  if (const auto divisor = terms_.known(node[1]);
      node.op == Node::Quotient && isPowerOfTwo(divisor))
    return {a.begin() +
                std::min<ptrdiff_t>(std::countr_zero(uint64_t(*divisor)), std::ssize(a) - 1),
            a.end()};
  Division division = divideBits(gates, a, operand(node, 1));
  return std::move(node.op == Node::Quotient ? division.quotient : division.remainder);
}

/// A tree, with a bit of the index at each level.
Bits Circuit::encodeElement(const Node &node, size_t width) {
  std::vector<Bits> level;
  for (size_t i = 1; i < node.parts.size(); ++i)
    level.push_back(operand(node, i));
  for (size_t bit = 0; level.size() > 1; ++bit) {
    for (size_t i = 0; i < level.size(); i += 2)
      level[i / 2] = i + 1 < level.size()
                         ? pickBits(gates, bitAt(operand(node, 0), bit), level[i + 1], level[i])
                         : level[i];
    level.resize((level.size() + 1) / 2);
  }
  level[0].resize(width, level[0].back());
  return level[0];
}

Bits Circuit::encode(const Node &node) {
  const size_t width = widthOf(node.range);
  switch (node.op) {
  case Node::Sum: return encodeSum(node, width);
  case Node::Residue: return encodeResidue(node);
  case Node::Product: {
    const Bits &a = operand(node, 0);
    const Bits &b = operand(node, 1);
    Adder adder(gates, width);
    for (size_t i = 0; i < a.size(); ++i)
      for (size_t j = 0; j < b.size() && i + j < width; ++j) {
        const bool isNegative = (i + 1 == a.size()) != (j + 1 == b.size());
        adder.add(gates.both(a[i], b[j]), (isNegative ? -UnsignedWide{1} : 1) << (i + j));
      }
    return adder.total();
  }
  case Node::Quotient:
  case Node::Remainder: return encodeDivision(node);
  case Node::Xor: {
    Bits bits = constantBits(node.constant);
    bits.resize(width, bits.back());
    for (size_t part = 0; part < node.parts.size(); ++part)
      for (size_t i = 0; i < width; ++i)
        bits[i] = gates.differ(bits[i], bitAt(operand(node, part), i));
    return bits;
  }
  case Node::Equal: return {equalBits(gates, operand(node, 0), operand(node, 1))};
  case Node::Less: return {lessBits(gates, operand(node, 0), operand(node, 1))};
  case Node::Not: return {~operand(node, 0)[0]};
  case Node::All: {
    Lits each;
    for (size_t i = 0; i < node.parts.size(); ++i)
      each.push_back(operand(node, i)[0]);
    return {gates.all(std::move(each))};
  }
  case Node::Choice:
    return pickBits(gates, operand(node, 0)[0], operand(node, 1), operand(node, 2));
  case Node::Least:
  case Node::Greatest: {
    Bits best = operand(node, 0);
    for (size_t i = 1; i < node.parts.size(); ++i) {
      const Lit isLess = lessBits(gates, best, operand(node, i));
      best = pickBits(gates, node.op == Node::Least ? isLess : ~isLess, best, operand(node, i));
    }
    return best;
  }
  case Node::Element: return encodeElement(node, width);
  default: return constantBits(node.constant);
  }
}

int64_t Circuit::valueOf(const Bits &bits) const {
  uint64_t word = 0;
  for (size_t i = 0; i < bits.size(); ++i)
    if (gates.holds(bits[i]))
      word |= (i + 1 < bits.size() ? 1 : UINT64_MAX) << i;
  return int64_t(word);
}

void Circuit::readModel(Assignment &assignment) const {
  for (const Term variable : variables_)
    assignment.set(terms_[variable], valueOf(encoded_.at(variable.index)));
}

} // namespace sintegrity::symbolic
