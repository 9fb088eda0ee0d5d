// The table of terms.
#include "sintegrity/symbolic/terms.h"

#include "sintegrity/support/limits.h"

#include <algorithm>

namespace sintegrity::symbolic {
namespace {

uint32_t hashOf(const Node &node, std::span<const Part> parts) {
  uint64_t hash = node.op;
  const auto mix = [&](uint64_t word) {
    hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
    hash ^= hash >> 29U;
  };
  mix(node.constant);
  mix(node.modulus);
  for (const Part &part : parts)
    mix(part.term.index + (uint64_t(part.factor) << 32U));
  return hash >> 32U;
}

} // namespace

Terms::Terms(Meter &meter) : meter(meter), table_(1024) {
  constant(0);
  constant(1);
}

Term Terms::constant(int64_t value) {
  return make({.op = Node::Constant, .constant = value, .range = {value, value}}, {});
}

Term Terms::variable(Interval range) {
  if (range.size() == 1)
    return constant(range.low);
  return variables_.emplace_back(make(Node::Variable, range, {}, int64_t(variables_.size())));
}

Term Terms::make(Node::Op op, Interval range, const TermList &operands, int64_t constant) {
  std::vector<Part> parts;
  parts.reserve(operands.size());
  for (const Term operand : operands)
    parts.push_back({operand});
  return make({.op = op, .constant = constant, .range = range}, parts);
}

Term Terms::make(Node node, std::span<const Part> parts) {
  assert(node.range.low <= node.range.high);
  if (node.op != Node::Constant && node.range.size() == 1)
    return constant(node.range.low);
  meter.spend(4 + parts.size());
  const uint32_t hash = hashOf(node, parts);
  size_t slot = hash & (table_.size() - 1);
  for (; table_[slot].second; slot = (slot + 1) & (table_.size() - 1))
    if (table_[slot].first == hash)
      if (const Node &old = (*this)[table_[slot].second];
          old.op == node.op && old.constant == node.constant && old.modulus == node.modulus &&
          std::ranges::equal(old.parts, parts))
        return table_[slot].second;
  // As on a 64-bit machine, with its share of the table and of the scratch space.
  bytes_ += 100 + 16 * parts.size();
  if (bytes_ > limits::termBytes)
    throw PastLimit{std::to_string(limits::termBytes >> 20U) + " MB of terms"};
  node.parts = store(parts);
  const Term made(nodes_.size());
  nodes_.push_back(node);
  table_[slot] = {hash, made};
  if (2 * nodes_.size() > table_.size())
    growTable();
  return made;
}

void Terms::growTable() {
  for (const auto &entry : std::exchange(table_, decltype(table_)(2 * table_.size()))) {
    size_t slot = entry.first & (table_.size() - 1);
    while (entry.second && table_[slot].second)
      slot = (slot + 1) & (table_.size() - 1);
    if (entry.second)
      table_[slot] = entry;
  }
}

/// A chunk never grows past its capacity, so what it holds never moves.
std::span<const Part> Terms::store(std::span<const Part> parts) {
  constexpr size_t chunkSize = 8'192;
  if (chunks_.empty() || chunks_.back().capacity() - chunks_.back().size() < parts.size())
    chunks_.emplace_back().reserve(std::max(chunkSize, parts.size()));
  chunks_.back().insert(chunks_.back().end(), parts.begin(), parts.end());
  return std::span(chunks_.back()).last(parts.size());
}

Term Terms::rebuild(const Node &node, const TermList &operands) {
  switch (node.op) {
  case Node::Sum:
  case Node::Residue: {
    Linear form{node.constant, {node.parts.begin(), node.parts.end()}};
    for (size_t i = 0; i < operands.size(); ++i)
      form.parts[i].term = operands[i];
    return node.op == Node::Sum ? sum(form) : residue(form, node.modulus);
  }
  case Node::Product: return multiply(operands[0], operands[1]);
  case Node::Quotient: return divide(operands[0], operands[1]);
  case Node::Remainder: return remainder(operands[0], operands[1]);
  case Node::Xor: {
    TermList withConstant = operands;
    withConstant.push_back(constant(node.constant));
    return exclusiveOr(withConstant);
  }
  case Node::Equal: return equal(operands[0], operands[1]);
  case Node::Less: return less(operands[0], operands[1]);
  case Node::Not: return negate(operands[0]);
  case Node::All: return all(operands);
  case Node::Choice: return choice(operands[0], operands[1], operands[2]);
  case Node::Least:
  case Node::Greatest: return extreme(node.op, operands);
  default:
    assert(node.op == Node::Element && "a leaf has no operands");
    return element(operands[0], std::span(operands).subspan(1));
  }
}

} // namespace sintegrity::symbolic
