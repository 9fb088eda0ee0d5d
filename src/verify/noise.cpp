#include "noise.h"

#include "knowledge.h"
#include "sintegrity/support/disjoint_sets.h"

namespace sintegrity::verify {
namespace {

using symbolic::Interval;
using symbolic::Wide;

class Unmasker {
public:
  Unmasker(Terms &terms, TermList &rows, std::set<Term> &noise)
      : terms_(terms), rows_(rows), noise_(noise) {
    for (const Term row : rows)
      used_.insert(shownCoin(terms, row, noise));
  }

  NoiseChanges run() {
    while (changeOne()) {
    }
    return std::move(changes_);
  }

private:
  /// Whole rows come first, since a coin that is a row need never be counted.
  bool changeOne() {
    const Cone cone(terms_, rows_);
    for (const Term mask : concatenate(rows_, cone.order()))
      for (const Part &part : terms_[mask].parts)
        if (const Term replacement = noise_.contains(part.term) && !used_.contains(part.term)
                                         ? replacementFor(terms_[mask], part)
                                         : Term()) {
          changes_.emplace_back(part.term, replacement);
          used_.insert(part.term);
          rows_ = cone.substitute({{part.term.index, replacement}});
          return true;
        }
    return false;
  }

  bool occursOnce(const Node &mask, Term coin) {
    TermList others;
    for (const Part &part : mask.parts)
      if (part.term > coin && terms_[part.term].op != Node::Variable)
        others.push_back(part.term);
    return terms_.granted(SideCondition::PivotOccursOnce, !Cone(terms_, others).contains(coin));
  }

  /// What the coin must be for the mask to come out as the coin. None if it is no pivot.
  Term replacementFor(const Node &mask, Part pivot) {
    if (mask.op == Node::Xor)
      return xorReplacement(mask, pivot.term);
    if (mask.op != Node::Sum && mask.op != Node::Residue)
      return {};
    const Interval range = terms_[pivot.term].range;
    const Wide modulus = mask.op == Node::Sum ? Wide{1} << 64U : mask.modulus;
    const std::optional<int64_t> inverse = symbolic::inverse(pivot.factor, mask.modulus);
    if (!inverse ||
        !terms_.granted(SideCondition::PivotCoversModulus, range.size() % modulus == 0) ||
        (mask.op == Node::Sum && range.size() != modulus) || !occursOnce(mask, pivot.term))
      return {};
    if (range.size() > modulus)
      return splitCoin(range, mask.modulus);
    // The inverse of the factor, times the coin less the rest of the mask.
    const Wide scale = *inverse;
    const auto scaled = [&](Wide value) { return symbolic::reduce(scale * value, mask.modulus); };
    Linear form{scaled(-Wide{mask.constant})};
    for (const Part &part : mask.parts)
      form.parts.push_back(
          {part.term, part.term == pivot.term ? scaled(1) : scaled(-Wide{part.factor})});
    if (mask.op == Node::Sum)
      return terms_.flat(terms_.sum(form));
    form.constant =
        symbolic::reduce(Wide{form.constant} + scaled(-Wide{range.low}) - range.low, mask.modulus);
    return terms_.add(terms_.residue(form, mask.modulus), terms_.constant(range.low));
  }

  /// A coin with a multiple of `modulus` sides is two coins, one of which has just that many.
  Term splitCoin(Interval range, int64_t modulus) {
    const Term periods = terms_.variable({0, int64_t(range.size() / modulus - 1)});
    const Term rest = terms_.variable({0, modulus - 1});
    noise_.insert(rest);
    if (!terms_.known(periods))
      noise_.insert(periods);
    return terms_.sum({range.low, {{periods, modulus}, {rest}}});
  }

  Term xorReplacement(const Node &mask, Term coin) {
    if (!terms_.granted(SideCondition::PivotCoversXor, terms_[coin].range == mask.range) ||
        !occursOnce(mask, coin))
      return {};
    TermList operands{terms_.constant(mask.constant)};
    for (const Part &part : mask.parts)
      operands.push_back(part.term);
    return terms_.exclusiveOr(operands);
  }

  Terms &terms_;
  TermList &rows_;
  std::set<Term> &noise_;
  std::set<Term> used_;
  NoiseChanges changes_;
};

/// How many noises of a component give its rows the values of new variables. None if they are too
/// many.
Term likelihoodOf(Terms &terms, const TermList &rows, const TermList &noise) {
  constexpr uint64_t mostNoises = 1'024;
  constexpr uint64_t mostCopiedTerms = 400'000;
  const Cone cone(terms, rows);
  const std::optional<uint64_t> count =
      countValues(terms, noise, std::min(mostNoises, mostCopiedTerms / cone.size()));
  if (!count)
    return {};
  TermList targets;
  for (const Term row : rows)
    targets.push_back(terms.variable(terms[row].range));
  Linear hits;
  for (uint64_t index = 0; index < *count; ++index) {
    Substitution values;
    for (size_t i = 0; const int64_t value : valuesAt(terms, noise, index))
      values[noise[i++].index] = terms.constant(value);
    hits.parts.push_back({terms.equal(cone.substitute(values), targets)});
  }
  return terms.flat(terms.sum(hits));
}

} // namespace

NoiseChanges unmask(Terms &terms, TermList &rows, std::set<Term> &noise) {
  return noise.empty() ? NoiseChanges() : Unmasker(terms, rows, noise).run();
}

void undo(Terms &terms, const NoiseChanges &changes, Assignment &assignment) {
  for (auto change = changes.rbegin(); change != changes.rend(); ++change)
    assignment.set(terms[change->first], terms[change->first].range.clamp(evaluate(
                                             terms, std::span(&change->second, 1), assignment)[0]));
}

Term shownCoin(const Terms &terms, Term row, const std::set<Term> &noise) {
  const Node &node = terms[row];
  const bool isImage =
      node.parts.size() == 1 &&
      (node.op == Node::Not || node.op == Node::Xor ||
       (node.op == Node::Sum && (node.parts[0].factor == 1 || node.parts[0].factor == -1)));
  const Term coin = isImage ? node[0] : row;
  return noise.contains(coin) ? coin : Term();
}

std::vector<Component> componentsOf(Terms &terms, const TermList &rows,
                                    const std::set<Term> &noise) {
  const Cone cone(terms, rows);
  // Only terms that have noise in them connect their users.
  DisjointSets sets(cone.size());
  std::vector<bool> isNoisy(cone.size());
  for (size_t i = 0; i < cone.size(); ++i) {
    isNoisy[i] = noise.contains(cone.order()[i]);
    for (const Part &part : terms[cone.order()[i]].parts)
      if (const size_t below = cone.position(part.term); isNoisy[below]) {
        isNoisy[i] = true;
        sets.unite(below, i);
      }
  }
  std::map<size_t, Component> found;
  for (size_t row = 0; row < rows.size(); ++row)
    found[sets.root(cone.position(rows[row]))].rows.push_back(row);
  for (const Term variable : cone.variables())
    if (noise.contains(variable))
      found[sets.root(cone.position(variable))].noise.push_back(variable);
  std::vector<Component> components;
  components.reserve(found.size());
  for (auto &entry : found)
    components.push_back(std::move(entry.second));
  return components;
}

std::vector<Linear> rowsOfSum(Terms &terms, std::span<const Part> parts,
                              const std::set<Term> &variables) {
  TermList operands;
  for (const Part &part : parts)
    operands.push_back(part.term);
  std::vector<Linear> rows;
  for (const Component &component : componentsOf(terms, operands, variables)) {
    Linear &row = rows.emplace_back();
    for (const size_t position : component.rows)
      row.parts.push_back(parts[position]);
  }
  return rows;
}

std::optional<uint64_t> countValues(const Terms &terms, const TermList &variables, uint64_t most) {
  Wide count = 1;
  for (const Term each : variables)
    if (count *= terms[each].range.size(); count > most)
      return std::nullopt;
  return uint64_t(count);
}

std::vector<int64_t> valuesAt(const Terms &terms, const TermList &variables, uint64_t index) {
  std::vector<int64_t> values;
  for (const Term each : variables) {
    const Interval range = terms[each].range;
    values.push_back(range.low + int64_t(index % range.size()));
    index /= range.size();
  }
  return values;
}

void assign(const Terms &terms, const TermList &variables, uint64_t index, Assignment &assignment) {
  for (size_t i = 0; const int64_t value : valuesAt(terms, variables, index))
    assignment.set(terms[variables[i++]], value);
}

Problem withLikelihoods(Terms &terms, const Problem &problem, bool &isExact) {
  if (problem.noise.empty())
    return problem;
  std::set<Term> unseen = problem.noise;
  for (const Term row : problem.view)
    unseen.erase(shownCoin(terms, row, problem.noise));
  const Knowledge knowledge(terms, problem);
  Problem counted = problem;
  counted.view.clear();
  for (const Component &component : componentsOf(terms, problem.view, unseen)) {
    TermList rows;
    for (const size_t row : component.rows)
      rows.push_back(problem.view[row]);
    if (std::ranges::all_of(rows, [&](Term row) { return knowledge.knows(row); }))
      continue;
    const Term likelihood =
        component.noise.empty() ? Term() : likelihoodOf(terms, rows, component.noise);
    isExact &= likelihood || component.noise.empty();
    counted.view = concatenate(std::move(counted.view), likelihood ? TermList{likelihood} : rows);
  }
  return counted;
}

} // namespace sintegrity::verify
