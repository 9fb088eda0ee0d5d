// The rewrites of the operators on numbers, but for sums.
#include "sintegrity/core/arithmetic.h"
#include "intervals.h"

#include <bit>

namespace sintegrity::symbolic {
namespace {

/// The least range of the form -2^k..2^k - 1, or 0..2^k - 1, that holds this one.
Interval bitsOf(Interval range) {
  const uint64_t largest = std::max<int64_t>({range.high, ~range.low, 0});
  const auto mask = int64_t((uint64_t{1} << std::bit_width(largest)) - 1);
  return {range.low < 0 ? ~mask : 0, mask};
}

/// Of a choice between a number and its negation, or of the greater of those, that number.
Term upToSign(Terms &terms, Term term) {
  const Node &node = terms[term];
  const size_t first = node.op == Node::Choice ? 1 : 0;
  const bool picks = node.op == Node::Choice || node.op == Node::Least || node.op == Node::Greatest;
  return picks && node.parts.size() == first + 2 &&
                 terms.flat(terms.add(node[first], node[first + 1])) == Terms::zero
             ? node[first]
             : term;
}

/// `3 * x` gives 3 and `x`.
Part scaled(const Terms &terms, Term term) {
  const Node &node = terms[term];
  return node.op == Node::Sum && node.constant == 0 && node.parts.size() == 1 ? node.parts[0]
                                                                              : Part{term};
}

} // namespace

Term Terms::multiply(Term a, Term b) {
  if (known(a) || known(b))
    return known(a) ? sum({0, {{b, *known(a)}}}) : sum({0, {{a, *known(b)}}});
  // A square has one form, whatever the sign of its root.
  if (a = flat(a); a == flat(b)) {
    a = upToSign(*this, a);
    const Node &root = (*this)[a];
    b = a = root.op == Node::Sum && root.parts[0].factor < 0 ? subtract(zero, a) : a;
  }
  auto [left, leftFactor] = scaled(*this, flat(a));
  auto [right, rightFactor] = scaled(*this, flat(b));
  if (right < left)
    std::swap(left, right);
  const Interval first = (*this)[left].range;
  const Interval second = (*this)[right].range;
  const Term product = first.isBool() ? choice(left, right, zero)
                       : second.isBool()
                           ? choice(right, left, zero)
                           : make(Node::Product, productOf(first, second).wrapped(), {left, right});
  return sum({0, {{product, arithmetic::multiply(leftFactor, rightFactor).value}}});
}

Term Terms::divideByConstant(Term a, int64_t divisor) {
  const Node &node = (*this)[a];
  if (const auto inner = node.op == Node::Quotient ? known(node[1]) : std::nullopt;
      inner && *inner > 0 && !arithmetic::multiply(*inner, divisor).inexact)
    return divideByConstant(node[0], *inner * divisor);
  // (5 * x + y) / 5 is x + y / 5.
  if (node.op == Node::Sum && granted(SideCondition::QuotientOfExactSum, !node.mayWrap)) {
    Linear whole;
    Linear rest{node.constant};
    for (const Part &part : node.parts)
      if (part.factor % divisor == 0)
        whole.parts.push_back({part.term, part.factor / divisor});
      else
        rest.parts.push_back(part);
    if (const Term left = whole.parts.empty() ? Term() : sum(rest);
        left && granted(SideCondition::QuotientOfExactSum, !(*this)[left].mayWrap))
      return add(sum(whole), divideByConstant(left, divisor));
  }
  return make(
      Node::Quotient,
      {int64_t(floorOf(node.range.low, divisor)), int64_t(floorOf(node.range.high, divisor))},
      {a, constant(divisor)});
}

Term Terms::divide(Term a, Term b) {
  a = flat(a);
  b = flat(b);
  const std::optional<int64_t> divisor = known(b);
  if (known(a) && divisor)
    return constant(arithmetic::divide(*known(a), *divisor).value);
  if (divisor && -1 <= *divisor && *divisor <= 1)
    return multiply(a, b);
  if (divisor && *divisor > 0)
    return divideByConstant(a, *divisor);
  const Interval range = (*this)[a].range;
  const Interval signs = (*this)[b].range.low >= 0 ? Interval{0, 1} : Interval{-1, 1};
  return make(Node::Quotient, productOf(range, signs).wrapped(), {a, b});
}

Term Terms::remainder(Term a, Term b) {
  a = flat(a);
  b = flat(b);
  const std::optional<int64_t> divisor = known(b);
  if (known(a) && divisor)
    return constant(arithmetic::remainder(*known(a), *divisor).value);
  if (divisor && *divisor >= 0)
    return *divisor == 0 ? a : residue({0, {{a}}}, *divisor);
  const Interval by = (*this)[b].range;
  const Interval range{std::min<int64_t>(by.low, -1) + 1, std::max<int64_t>(by.high, 1) - 1};
  return make(Node::Remainder, by.clamp(0) == 0 ? hull(range, (*this)[a].range) : range, {a, b});
}

Term Terms::wrap(Term a, Interval range) {
  if (range.contains((*this)[a].range))
    return a;
  a = flat(a);
  if (range.size() <= INT64_MAX) {
    const auto size = int64_t(range.size());
    return add(residue({reduce(-Wide{range.low}, size), {{a}}}, size), constant(range.low));
  }
  // So large a range is at most one period away.
  const Term period = constant(reduce(range.size(), 0));
  return choice(less(a, constant(range.low)), add(a, period),
                choice(less(constant(range.high), a), subtract(a, period), a));
}

Term Terms::exclusiveOr(const TermList &operands) {
  int64_t mask = 0;
  TermList leaves;
  for (TermList pending = operands; !pending.empty();) {
    const Term each = flat(pending.back());
    pending.pop_back();
    const Node &node = (*this)[each];
    if (node.op != Node::Constant && node.op != Node::Not && node.op != Node::Xor) {
      leaves.push_back(each);
      continue;
    }
    mask ^= node.op == Node::Not ? 1 : node.constant;
    for (const Part &part : node.parts)
      pending.push_back(part.term);
  }
  std::ranges::sort(leaves);
  TermList odd;
  for (const Term leaf : leaves)
    if (!odd.empty() && odd.back() == leaf)
      odd.pop_back();
    else
      odd.push_back(leaf);
  if (odd.empty())
    return constant(mask);
  Interval range = bitsOf({mask, mask});
  for (const Term leaf : odd)
    range = hull(range, bitsOf((*this)[leaf].range));
  if (range.isBool() && mask == 1)
    return negate(exclusiveOr(odd));
  return odd.size() == 1 && mask == 0 ? odd[0] : make(Node::Xor, bitsOf(range), odd, mask);
}

Term Terms::extreme(Node::Op op, const TermList &operands) {
  TermList leaves;
  for (const Term operand : operands)
    if (const Node &node = (*this)[flat(operand)]; node.op == op)
      for (const Part &part : node.parts)
        leaves.push_back(part.term);
    else
      leaves.push_back(flat(operand));
  std::ranges::sort(leaves);
  leaves.erase(std::unique(leaves.begin(), leaves.end()), leaves.end());
  // Seen as a search for the least, where ~ turns the order round.
  const auto rangeOf = [&](Term term) {
    const Interval range = (*this)[term].range;
    return op == Node::Least ? range : Interval{~range.high, ~range.low};
  };
  const Term surest =
      *std::ranges::min_element(leaves, {}, [&](Term each) { return rangeOf(each).high; });
  Interval range = rangeOf(surest);
  std::erase_if(leaves,
                [&](Term each) { return each != surest && rangeOf(each).low >= range.high; });
  if (leaves.size() == 1)
    return surest;
  for (const Term leaf : leaves)
    range.low = std::min(range.low, rangeOf(leaf).low);
  range = op == Node::Least ? range : Interval{~range.high, ~range.low};
  if (std::ranges::all_of(leaves, [&](Term each) { return (*this)[each].range.isBool(); }))
    return op == Node::Least ? all(leaves) : any(leaves);
  return make(op, range, leaves);
}

Term Terms::element(Term index, std::span<const Term> elements) {
  const Interval positions{0, int64_t(elements.size()) - 1};
  index = flat(wrap(index, positions));
  const Interval reach = (*this)[index].range;
  const int64_t first = positions.clamp(reach.low);
  elements = elements.subspan(first, positions.clamp(reach.high) - first + 1);
  meter.spend(elements.size());
  if (std::ranges::count(elements, elements[0]) == std::ssize(elements))
    return elements[0];
  index = subtract(index, constant(first));
  if (elements.size() == 2)
    return choice(index, elements[1], elements[0]);
  TermList operands{index};
  Interval range = (*this)[flat(elements[0])].range;
  const Wide step = Wide{(*this)[elements[1]].constant} - (*this)[elements[0]].constant;
  bool isAffine = true;
  for (const Term each : elements) {
    isAffine = isAffine && known(each) &&
               *known(each) == (*this)[elements[0]].constant + step * (operands.size() - 1);
    range = hull(range, (*this)[operands.emplace_back(flat(each))].range);
  }
  return isAffine ? sum({*known(elements[0]), {{index, reduce(step, 0)}}})
                  : make(Node::Element, range, operands);
}

} // namespace sintegrity::symbolic
