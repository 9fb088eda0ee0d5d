// Sums and residues, as flat and sorted linear forms.
#include "intervals.h"

#include <bit>
#include <map>

namespace sintegrity::symbolic {
namespace {

/// A sum with this many parts is not copied into the next.
constexpr size_t longSum = 32;

bool dividesWord(int64_t modulus) { return modulus == 0 || std::has_single_bit(uint64_t(modulus)); }

/// Sorts the parts, adds up those of one term, and drops those that vanish.
void collect(Linear &form, int64_t modulus) {
  std::ranges::sort(form.parts, {}, &Part::term);
  size_t size = 0;
  for (const Part &part : form.parts)
    if (size > 0 && form.parts[size - 1].term == part.term)
      form.parts[size - 1].factor =
          reduce(Wide{form.parts[size - 1].factor} + part.factor, modulus);
    else
      form.parts[size++] = {part.term, reduce(part.factor, modulus)};
  form.parts.resize(size);
  std::erase_if(form.parts, [](const Part &part) { return part.factor == 0; });
}

/// Adds `factor` times the constant of a node, and calls `add` with its parts times `factor`.
template <class Add>
void open(const Node &node, int64_t factor, int64_t modulus, int64_t &constant, const Add &add) {
  const bool negates = node.op == Node::Not;
  constant = reduce(constant + Wide{factor} * (negates ? 1 : node.constant), modulus);
  for (const Part &part : node.parts)
    add(Part{part.term, reduce(Wide{factor} * (negates ? -1 : part.factor), modulus)});
}

} // namespace

int64_t reduce(Wide value, int64_t modulus) {
  if (modulus == 0)
    return int64_t(uint64_t(value));
  if (value >= 0 && value <= modulus / 2)
    return int64_t(value);
  const auto rest = int64_t(value - floorOf(value, modulus) * modulus);
  return rest > modulus / 2 ? rest - modulus : rest;
}

/// By Euclid's algorithm.
std::optional<int64_t> inverse(int64_t value, int64_t modulus) {
  Wide a = modulus == 0 ? Wide{1} << 64U : modulus;
  Wide b = value - floorOf(value, a) * a;
  Wide before = 0;
  for (Wide now = 1; b != 0;) {
    before = std::exchange(now, before - a / b * now);
    a = std::exchange(b, a % b);
  }
  return a == 1 ? std::optional(reduce(before, modulus)) : std::nullopt;
}

bool Terms::isLongSum(Term term) const {
  const Node &node = (*this)[term];
  return node.op == Node::Sum && node.parts.size() >= longSum;
}

Term Terms::sum(const Linear &form) {
  Linear made{form.constant};
  for (std::vector<Part> pending = form.parts; !pending.empty();) {
    const Part part = pending.back();
    pending.pop_back();
    if (const Node &node = (*this)[part.term]; opens(node, 0) && !isLongSum(part.term))
      open(node, part.factor, 0, made.constant, [&](Part inner) { pending.push_back(inner); });
    else
      made.parts.push_back(part);
  }
  meter.spend(made.parts.size());
  collect(made, 0);
  return flatSum(made);
}

/// The form is collected.
Term Terms::flatSum(const Linear &form) {
  if (form.parts.size() == 1) {
    const auto [term, factor] = form.parts[0];
    if (form.constant == 0 && factor == 1)
      return term;
    if (form.constant == 1 && factor == -1 && (*this)[term].range.isBool())
      return negate(term);
  }
  const std::optional<WideInterval> range = rangeOf(*this, form);
  return make({.op = Node::Sum,
               .mayWrap = !range || !range->fits(),
               .constant = form.constant,
               .range = range ? range->wrapped() : Interval()},
              form.parts);
}

Term Terms::flat(Term term) {
  const Node &node = (*this)[term];
  if (node.op != Node::Sum)
    return term;
  Term &known = flat_[term.index];
  if (!known)
    known = flatSum(linear({0, {{term}}}));
  return known;
}

/// Whether a node equals the linear form of its parts, modulo `modulus`.
bool Terms::opens(const Node &node, int64_t modulus) const {
  switch (node.op) {
  case Node::Constant:
  case Node::Not: return true;
  case Node::Sum:
    return granted(SideCondition::ResidueOfExactSum, !node.mayWrap || dividesWord(modulus));
  case Node::Residue:
    return modulus != 0 &&
           granted(SideCondition::InnerModulusIsMultiple, node.modulus % modulus == 0);
  case Node::Xor: return modulus == 2;
  default: return false;
  }
}

/// The latest term is opened first, so that each is opened once.
Linear Terms::linear(const Linear &form, int64_t modulus) {
  Linear made{reduce(form.constant, modulus)};
  std::map<Term, int64_t, std::greater<>> pending;
  const auto add = [&](Part part) {
    if (opens((*this)[part.term], modulus))
      pending[part.term] = reduce(Wide{pending[part.term]} + part.factor, modulus);
    else
      made.parts.push_back(part);
  };
  std::ranges::for_each(form.parts, add);
  while (!pending.empty()) {
    const auto entry = pending.extract(pending.begin());
    const Node &node = (*this)[entry.key()];
    meter.spend(4 + node.parts.size());
    if (entry.mapped() != 0)
      open(node, entry.mapped(), modulus, made.constant, add);
  }
  collect(made, modulus);
  return made;
}

Term Terms::residue(const Linear &form, int64_t modulus) {
  assert(modulus > 0);
  const auto withoutWrap = [&](Linear each) {
    const std::optional<WideInterval> range = rangeOf(*this, each);
    if (!range || !granted(SideCondition::ResidueInOnePeriod,
                           floorOf(range->low, modulus) == floorOf(range->high, modulus)))
      return Term();
    // The true result fits a word, so it does no harm if the sum wraps on the way.
    each.constant = int64_t(uint64_t(each.constant) -
                            uint64_t(floorOf(range->low, modulus)) * uint64_t(modulus));
    const Term made = flat(sum(each));
    return (*this)[made].mayWrap ? Term() : made;
  };
  if (const Term same = withoutWrap(form))
    return same;
  const Linear reduced = linear(form, modulus);
  if (const Term same = withoutWrap(reduced))
    return same;
  if (modulus == 2 && std::ranges::all_of(reduced.parts, [&](const Part &part) {
        return (*this)[part.term].range.isBool();
      })) {
    TermList bits{constant(reduced.constant)};
    for (const Part &part : reduced.parts)
      bits.push_back(part.term);
    return exclusiveOr(bits);
  }
  return make({.op = Node::Residue,
               .constant = reduced.constant,
               .modulus = modulus,
               .range = {0, modulus - 1}},
              reduced.parts);
}

} // namespace sintegrity::symbolic
