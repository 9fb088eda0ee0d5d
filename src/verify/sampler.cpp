#include "sampler.h"

namespace sintegrity::verify {
namespace {

using symbolic::Interval;
using symbolic::Wide;

int64_t clamped(Interval range, Wide value) {
  return value < range.low ? range.low : value > range.high ? range.high : int64_t(value);
}

} // namespace

Sampler::Sampler(const Terms &terms, const Cone &cone, uint64_t seed)
    : random(seed), terms_(terms), variables_(cone.variables()) {
  std::set<int64_t> constants{0, 1, 2, 3};
  for (const Term term : cone.order())
    if (const Node &node = terms[term]; node.op == Node::Variable)
      constants.insert({node.range.low, node.range.high});
    else
      constants.insert({node.constant, node.modulus});
  constants_.assign(constants.begin(), constants.end());
}

int64_t Sampler::notable() {
  if (random.below(2) == 0)
    return random.between(0, 8);
  return clamped({}, Wide{constants_[random.below(constants_.size())]} + random.between(-1, 1));
}

int64_t Sampler::valueFor(const Node &variable) {
  const Interval range = variable.range;
  const auto near = [&](int64_t spread) {
    return clamped(range, Wide{range.clamp(0)} +
                              random.between(0, int64_t(std::min<Wide>(spread, range.size() - 1))));
  };
  // A bool or a tag has no values that are more telling than others.
  if (range.size() <= 4 && style_ > Ones && style_ != Sparse && style_ != ByRange)
    return random.between(range.low, range.high);
  switch (style_) {
  case Zeros: return range.clamp(0);
  case Ones: return range.clamp(1);
  case Tiny: return near(1);
  case Pool: return range.clamp(pool_[random.below(pool_.size())]);
  case ByRange: return range.clamp(pool_[uint64_t(range.high) % 7 % pool_.size()]);
  case Small: return near(2 + int64_t(draws_ / Styles % 6));
  case Sparse: return range.clamp(random.below(8) == 0 ? notable() : pool_[0]);
  case Magnitudes: return range.clamp(int64_t(random.word()) >> random.below(64));
  default: return random.between(range.low, range.high);
  }
}

Assignment Sampler::draw() {
  style_ = Style(draws_ < Styles ? draws_ : Tiny + draws_ % (Styles - Tiny));
  ++draws_;
  pool_.resize(1 + random.below(4));
  for (int64_t &each : pool_)
    each = notable();
  Assignment assignment;
  for (const Term variable : variables_)
    assignment.set(terms_[variable], valueFor(terms_[variable]));
  return assignment;
}

/// A sum or a count that is granted stays the same if two values swap, or one gains what another
/// loses.
void Sampler::mutate(Assignment &assignment, const TermList &variables) {
  const Node &first = terms_[variables[random.below(variables.size())]];
  const Node *second = &first;
  for (int tries = 0; tries < 8 && (second == &first || second->range != first.range); ++tries)
    second = &terms_[variables[random.below(variables.size())]];
  const int64_t own = assignment.of(first);
  const int64_t other = assignment.of(*second);
  const auto set = [&](const Node &variable, Wide value) {
    assignment.set(variable, clamped(variable.range, value));
  };
  const int step =
      own == first.range.low || (own < first.range.high && random.below(2) == 0) ? 1 : -1;
  switch (random.below(8)) {
  case 0: set(first, random.between(first.range.low, first.range.high)); break;
  case 1: set(first, notable()); break;
  case 2: set(first, valueFor(first)); break;
  case 3:
    set(*second, own);
    set(first, other);
    break;
  case 4: set(*second, Wide{other} - step); [[fallthrough]];
  default: break;
  }
  if (assignment.of(first) == own)
    set(first, Wide{own} + step);
}

} // namespace sintegrity::verify
