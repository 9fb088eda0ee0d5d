#include "circuit.h"

#include <algorithm>

namespace sintegrity::infer {

void Circuit::appendBits(Lits &lits, BitVector value) const {
  formula_.budget().spend(width_);
  for (size_t m = 0; m < width_; ++m)
    lits.push_back(bit(value, m));
}

BitVector Circuit::constant(Security security) {
  BitVector &value = constants_[security];
  if (value)
    return value;
  for (const char bit : semilattice_.bitsOf(security))
    bits_.push_back(bit != 0 ? yes : no);
  return value = known_.add(security);
}

BitVector Circuit::free() {
  for (size_t m = 0; m < width_; ++m)
    bits_.push_back(formula_.fresh());
  return known_.add({});
}

BitVector Circuit::hole() {
  const BitVector value = free();
  if (!semilattice_.distributive()) {
    pickGenerators(value);
    return value;
  }
  for (const auto &[lower, upper] : semilattice_.implications())
    formula_.add({~bit(value, lower), bit(value, upper)});
  if (!semilattice_.hasBottom()) {
    Lits notAll;
    for (size_t m = 0; m < width_; ++m)
      notAll.push_back(~bit(value, m));
    formula_.add(notAll);
  }
  return value;
}

/// The value is the join of a pick of generators, which is not empty.
void Circuit::pickGenerators(BitVector value) {
  Lits picks;
  for (size_t i = 0; i < semilattice_.generators().size(); ++i)
    picks.push_back(~formula_.fresh());
  formula_.add(picks);
  // In a wide lattice most generators are not below a given element. A tree of gates lets a few
  // literals stand for each long run of those.
  constexpr size_t few = 16;
  const size_t count = picks.size();
  Lits tree(count, no);
  tree.insert(tree.end(), picks.begin(), picks.end());
  for (size_t node = count - 1; count > few && node > 0; --node)
    tree[node] = either(tree[2 * node], tree[2 * node + 1]);
  for (size_t m = 0; m < width_; ++m) {
    Lits whyNot;
    for (const auto &[first, last] : semilattice_.generatorsNotBelow(m)) {
      size_t left = count + first;
      size_t right = count + last;
      for (; count > few && left < right; left /= 2, right /= 2) {
        if (left % 2 == 1)
          whyNot.push_back(tree[left++]);
        if (right % 2 == 1)
          whyNot.push_back(tree[--right]);
      }
      for (; left < right; ++left)
        whyNot.push_back(tree[left]);
    }
    for (const Lit pick : whyNot)
      formula_.add({~pick, ~bit(value, m)});
    whyNot.push_back(bit(value, m));
    formula_.add(whyNot);
  }
}

BitVector Circuit::join(BitVector a, BitVector b, Tag tag) {
  if (a == b)
    return a;
  const BitVector sum = free();
  for (size_t m = 0; m < width_; ++m)
    formula_.add({~bit(a, m), ~bit(b, m), bit(sum, m)});
  requireBelow(a, sum, {});
  requireBelow(b, sum, tag);
  return sum;
}

void Circuit::requireBelow(BitVector lower, BitVector upper, Tag tag) {
  for (size_t m = 0; m < width_ && lower != upper; ++m)
    formula_.add({~bit(upper, m), bit(lower, m)}, tag);
}

Lit Circuit::below(BitVector lower, BitVector upper) {
  const auto [entry, fresh] = belows_.try_emplace(pairKey(lower, upper));
  if (!fresh || lower == upper)
    return entry->second;
  Lits implied;
  implied.reserve(width_ + 1);
  for (size_t m = 0; m < width_; ++m)
    implied.push_back(either(~bit(upper, m), bit(lower, m)));
  return entry->second = all(std::move(implied));
}

Lit Circuit::all(Lits lits) {
  formula_.budget().spend(4 * lits.size());
  std::sort(lits.begin(), lits.end());
  lits.erase(std::unique(lits.begin(), lits.end()), lits.end());
  std::erase(lits, yes);
  if (lits.size() < 2)
    return lits.empty() ? yes : lits.front();
  if (lits.front() == no || std::adjacent_find(lits.begin(), lits.end(),
                                               [](Lit a, Lit b) { return a == ~b; }) != lits.end())
    return no;
  const auto [entry, fresh] = gates_.try_emplace(lits);
  if (!fresh)
    return entry->second;
  const Lit gate = entry->second = formula_.fresh();
  for (Lit &lit : lits) {
    formula_.add({~gate, lit});
    lit = ~lit;
  }
  lits.push_back(gate);
  formula_.add(lits);
  return gate;
}

} // namespace sintegrity::infer
