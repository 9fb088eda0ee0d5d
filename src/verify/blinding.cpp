// A secret times a coin, modulo a prime, shows only whether the secret is 0.
#include "noise.h"

namespace sintegrity::verify {
namespace {

using symbolic::Interval;

/// By trial division, and so false for a large one.
bool isSmallPrime(int64_t number) {
  if (number > int64_t{1} << 32U)
    return false;
  for (int64_t divisor = 2; divisor * divisor <= number; ++divisor)
    if (number % divisor == 0)
      return false;
  return true;
}

/// Whether a factor that is not 0 modulo the mask's modulus only reorders the values of the coin.
bool isBlinding(Terms &terms, const Cone &cone, const TermList &rows, Term mask, Term product,
                Term coin) {
  const Node &node = terms[mask];
  const Interval range = terms[coin].range;
  if (!terms.granted(SideCondition::BlindCoversModulus,
                     range.size() == node.modulus || range == Interval{1, node.modulus - 1}) ||
      !terms.granted(SideCondition::BlindedProductIsExact, terms[product].range != Interval{}) ||
      !terms.granted(SideCondition::BlindModulusIsPrime, isSmallPrime(node.modulus)))
    return false;
  terms.meter.spend(cone.size());
  const auto usesOf = [&](Term used) {
    ptrdiff_t uses = std::ranges::count(rows, used);
    for (const Term user : cone.order())
      uses += std::ranges::count(terms[user].parts, used, &Part::term);
    return uses;
  };
  return terms.granted(SideCondition::BlindOccursOnce, usesOf(coin) == 1 && usesOf(product) == 1);
}

bool unblindOne(Terms &terms, TermList &rows, const std::set<Term> &noise) {
  const Cone cone(terms, rows);
  for (const Term mask : cone.order())
    for (const Part &part : terms[mask].parts) {
      const Node &product = terms[part.term];
      if (terms[mask].op != Node::Residue || product.op != Node::Product)
        continue;
      for (const size_t side : {0, 1})
        if (const Term coin = product[side];
            noise.contains(coin) && isBlinding(terms, cone, rows, mask, part.term, coin)) {
          const Term factor = terms.residue({0, {{product[1 - side]}}}, terms[mask].modulus);
          const Term shown = terms.choice(terms.equal(factor, Terms::zero), Terms::zero, coin);
          rows = cone.substitute({{part.term.index, shown}});
          return true;
        }
    }
  return false;
}

} // namespace

void unblind(Terms &terms, TermList &rows, const std::set<Term> &noise) {
  while (!noise.empty() && unblindOne(terms, rows, noise)) {
  }
}

} // namespace sintegrity::verify
