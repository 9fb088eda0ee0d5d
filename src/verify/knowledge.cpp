#include "knowledge.h"

#include <numeric>

namespace sintegrity::verify {

using symbolic::reduce;
using symbolic::Wide;

Knowledge::Knowledge(Terms &terms, const Problem &problem)
    : terms_(terms), problem_(problem),
      cone_(terms, concatenate(concatenate(problem.view, problem.sufficient), problem.granted)),
      known_(cone_.size()) {
  for (const Term each : problem.granted)
    learn(each);
  // The first pass only looks at operands. Each later one may find more in what that has shown.
  constexpr int mostPasses = 4;
  bool grew = true;
  for (int pass = 0; pass < mostPasses && grew && (pass == 0 || !open(true).empty()); ++pass) {
    grew = pass == 0;
    spans_.clear();
    for (size_t i = 0; i < cone_.size(); ++i) {
      const Term term = cone_.order()[i];
      const Node &node = terms_[term];
      if (known_[i])
        continue;
      terms_.meter.spend(2 * node.parts.size());
      known_[i] =
          (!problem.secrets.contains(term) &&
           std::ranges::all_of(node.parts, [&](const Part &part) { return knows(part.term); })) ||
          (pass > 0 && follows(term));
      grew |= known_[i];
    }
  }
}

void Knowledge::learn(Term term) {
  known_[cone_.position(term)] = true;
  facts_.push_back(term);
  if (terms_[term].op == Node::Not)
    learn(terms_[term][0]);
}

TermList Knowledge::open(bool preferSufficient) const {
  const auto unknownAmong = [&](TermList list) {
    std::erase_if(list, [&](Term each) { return knows(each); });
    return list;
  };
  TermList exact = unknownAmong(problem_.view);
  if (problem_.sufficient.empty() || exact.empty())
    return exact;
  const TermList sufficient = unknownAmong(problem_.sufficient);
  return preferSufficient || sufficient.empty() ? sufficient : exact;
}

bool Knowledge::follows(Term term) {
  const Node &node = terms_[term];
  return isInSpan(term, 0) || (node.op == Node::Residue && isInSpan(term, node.modulus)) ||
         (node.op == Node::Xor &&
          (isInSpan(term, bitwise) || (node.range.isBool() && isInSpan(term, 2)))) ||
         ((node.op == Node::All || node.op == Node::Least || node.op == Node::Greatest) &&
          isCovered(node)) ||
         (node.op == Node::Choice && knows(node[0]) && knowsWhere(node[0], node[1], 2) &&
          knowsWhere(terms_.negate(node[0]), node[2], 2));
}

/// Where a known `c` holds, `b` is `c && b`, which may be known. It looks `depth` terms deep.
bool Knowledge::knowsWhere(Term condition, Term term, int depth) {
  if (knows(term))
    return true;
  const Node &node = terms_[term];
  if (node.range.isBool())
    if (const Term both = terms_.all({condition, term}); cone_.contains(both) && knows(both))
      return true;
  return depth > 0 && !node.parts.empty() && std::ranges::all_of(node.parts, [&](const Part &part) {
           return knowsWhere(condition, part.term, depth - 1);
         });
}

/// `a && b && c` is known if `a && b` and `c` are; and so for `min` and `max`.
bool Knowledge::isCovered(const Node &node) const {
  std::set<Term> left;
  for (const Part &part : node.parts)
    if (!knows(part.term))
      left.insert(part.term);
  terms_.meter.spend(facts_.size());
  for (const Term fact : facts_)
    if (const Node &other = terms_[fact];
        other.op == node.op &&
        std::ranges::includes(node.parts, other.parts, {}, &Part::term, &Part::term))
      for (const Part &part : other.parts)
        left.erase(part.term);
  return left.empty();
}

Linear Knowledge::unknownPart(Term term, int64_t modulus) {
  const Node &node = terms_[term];
  Linear form = modulus != bitwise     ? terms_.linear({0, {{term}}}, modulus)
                : node.op == Node::Xor ? Linear{0, {node.parts.begin(), node.parts.end()}}
                                       : Linear{0, {{term}}};
  std::erase_if(form.parts, [&](const Part &part) { return knows(part.term); });
  form.constant = 0;
  return form;
}

void Knowledge::eliminate(Linear &form, const Span &span, int64_t modulus) {
  const int64_t ring = modulus == bitwise ? 2 : modulus;
  std::map<Term, int64_t> factors;
  for (const Part &part : form.parts)
    factors[part.term] = part.factor;
  for (auto entry = factors.begin(); entry != factors.end();) {
    const auto row = entry->second == 0 ? span.end() : span.find(entry->first);
    if (row == span.end()) {
      ++entry;
      continue;
    }
    terms_.meter.spend(8 * row->second.parts.size() + factors.size());
    const Wide times = entry->second;
    for (const Part &part : row->second.parts)
      factors[part.term] = reduce(factors[part.term] - times * part.factor, ring);
    entry = factors.begin();
  }
  form.parts.clear();
  for (const auto &[term, factor] : factors)
    if (factor != 0)
      form.parts.push_back({term, factor});
}

bool Knowledge::isInSpan(Term term, int64_t modulus) {
  const int64_t ring = modulus == bitwise ? 2 : modulus;
  const auto [entry, isNew] = spans_.try_emplace(modulus);
  for (size_t i = 0; isNew && i < facts_.size(); ++i) {
    Linear row = unknownPart(facts_[i], modulus);
    // What does not wrap may be divided: 2 * x tells x.
    int64_t divisor = 0;
    for (const Part &part : row.parts)
      divisor = part.factor == INT64_MIN ? 1 : std::gcd(divisor, part.factor);
    for (Part &part : row.parts)
      part.factor /= modulus == 0 && !terms_[facts_[i]].mayWrap ? divisor : 1;
    eliminate(row, entry->second, modulus);
    const auto pivot = std::ranges::find_if(row.parts, [&](const Part &part) {
      return symbolic::inverse(part.factor, ring).has_value();
    });
    if (pivot == row.parts.end())
      continue;
    const Wide scale = *symbolic::inverse(pivot->factor, ring);
    for (Part &part : row.parts)
      part.factor = reduce(scale * part.factor, ring);
    entry->second.emplace(pivot->term, row);
  }
  const Node::Op op = terms_[term].op;
  if (entry->second.empty() || (modulus == 0 && op != Node::Sum && !entry->second.contains(term)))
    return false;
  Linear form = unknownPart(term, modulus);
  eliminate(form, entry->second, modulus);
  return form.parts.empty();
}

} // namespace sintegrity::verify
