#include "sintegrity/symbolic/cone.h"

#include "sintegrity/core/arithmetic.h"

#include <algorithm>

namespace sintegrity::symbolic {
namespace {

/// `operand` gives the value of each part, by position.
template <class Operand> int64_t valueOf(const Node &node, const Operand &operand) {
  const auto fold = [&](auto start, const auto &combine) {
    for (size_t i = 0; i < node.parts.size(); ++i)
      start = combine(start, operand(i), node.parts[i].factor);
    return start;
  };
  switch (node.op) {
  case Node::Sum:
    return int64_t(fold(uint64_t(node.constant), [](uint64_t sum, int64_t word, int64_t factor) {
      return sum + uint64_t(word) * uint64_t(factor);
    }));
  case Node::Residue:
    return arithmetic::remainder(fold(node.constant,
                                      [&](int64_t sum, int64_t word, int64_t factor) {
                                        return int64_t((sum + Wide{word} * factor) % node.modulus);
                                      }),
                                 node.modulus)
        .value;
  case Node::Product: return arithmetic::multiply(operand(0), operand(1)).value;
  case Node::Quotient: return arithmetic::divide(operand(0), operand(1)).value;
  case Node::Remainder: return arithmetic::remainder(operand(0), operand(1)).value;
  case Node::Xor: return fold(node.constant, [](int64_t a, int64_t b, int64_t) { return a ^ b; });
  case Node::Equal: return int64_t(operand(0) == operand(1));
  case Node::Less: return int64_t(operand(0) < operand(1));
  case Node::Not: return operand(0) ^ 1;
  case Node::Choice: return operand(operand(0) != 0 ? 1 : 2);
  case Node::All:
  case Node::Least:
    return fold(INT64_MAX, [](int64_t a, int64_t b, int64_t) { return std::min(a, b); });
  case Node::Greatest:
    return fold(INT64_MIN, [](int64_t a, int64_t b, int64_t) { return std::max(a, b); });
  case Node::Element: return operand(1 + uint64_t(operand(0)) % (node.parts.size() - 1));
  default: return node.constant;
  }
}

} // namespace

Cone::Cone(Terms &terms, std::span<const Term> roots, const std::function<bool(Term)> &isLeaf)
    : terms_(&terms) {
  const auto reach = [&](Term term) {
    if (positions_.try_emplace(term.index).second)
      order_.push_back(term);
  };
  std::ranges::for_each(roots, reach);
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows on the way.
  for (size_t i = 0; i < order_.size(); ++i) {
    const Term term = order_[i];
    terms.meter.spend(8);
    if (!isLeaf || !isLeaf(term))
      for (const Part &part : terms[term].parts)
        reach(part.term);
  }
  std::ranges::sort(order_);
  for (uint32_t i = 0; i < order_.size(); ++i) {
    positions_[order_[i].index] = i;
    isLeaf_.push_back(isLeaf && isLeaf(order_[i]));
    if (!isLeaf_.back())
      for (const Part &part : terms[order_[i]].parts)
        operands_.push_back(position(part.term));
  }
  terms.meter.spend(2 * operands_.size());
  for (const Term root : roots)
    roots_.push_back(position(root));
}

TermList Cone::variables() const {
  TermList found;
  std::ranges::copy_if(order_, std::back_inserter(found),
                       [&](Term term) { return (*terms_)[term].op == Node::Variable; });
  return found;
}

std::vector<int64_t> Cone::evaluate(const Assignment &assignment) const {
  terms_->meter.spend(4 + (order_.size() + operands_.size()) / 4);
  std::vector<int64_t> values(order_.size());
  const uint32_t *operands = operands_.data();
  for (size_t i = 0; i < order_.size(); ++i) {
    const Node &node = (*terms_)[order_[i]];
    assert(!isLeaf_[i]);
    values[i] = node.op == Node::Variable
                    ? assignment.of(node)
                    : valueOf(node, [&](size_t part) { return values[operands[part]]; });
    assert((terms_->waived || node.range.clamp(values[i]) == values[i]) && "its range is sound");
    operands += node.parts.size();
  }
  return values;
}

std::vector<int64_t> Cone::atRoots(std::span<const int64_t> values) const {
  std::vector<int64_t> picked;
  picked.reserve(roots_.size());
  for (const uint32_t root : roots_)
    picked.push_back(values[root]);
  return picked;
}

TermList Cone::substitute(const Substitution &substitution) const {
  terms_->meter.spend(order_.size() + operands_.size() / 2);
  TermList made = order_;
  TermList operands;
  const uint32_t *next = operands_.data();
  for (size_t i = 0; i < order_.size(); ++i) {
    const Node &node = (*terms_)[order_[i]];
    operands.clear();
    for (size_t part = 0; !isLeaf_[i] && part < node.parts.size(); ++part)
      operands.push_back(made[*next++]);
    if (const auto found = substitution.find(order_[i].index); found != substitution.end())
      made[i] = found->second;
    else if (!isLeaf_[i] && !std::ranges::equal(operands, node.parts, {}, {}, &Part::term))
      made[i] = terms_->rebuild(node, operands);
  }
  TermList picked;
  picked.reserve(roots_.size());
  for (const uint32_t root : roots_)
    picked.push_back(terms_->flat(made[root]));
  return picked;
}

} // namespace sintegrity::symbolic
