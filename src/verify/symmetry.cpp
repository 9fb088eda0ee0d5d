#include "symmetry.h"

namespace sintegrity::verify {
namespace {

/// Each test of two secrets copies the view.
constexpr size_t mostVariables = 16;

bool canChangePlaces(const Cone &cone, const TermList &roots, Term a, Term b) {
  return cone.substitute({{a.index, b}, {b.index, a}}) == roots;
}

/// By a network of `min` and `max`.
TermList sorted(Terms &terms, TermList values) {
  for (size_t last = 1; last < values.size(); ++last)
    for (size_t i = 0; i < last; ++i) {
      const TermList pair{values[i], values[last]};
      values[i] = terms.extreme(Node::Least, pair);
      values[last] = terms.extreme(Node::Greatest, pair);
    }
  return values;
}

/// Terms for a set of secrets in sorted order. If the grants are blind to its order too, then only
/// sorted inputs need be tried, and those are the running maxima of all inputs.
TermList inOrder(Terms &terms, const TermList &set, TermList &granted) {
  const Cone policy(terms, granted);
  if (!std::all_of(set.begin() + 1, set.end(),
                   [&](Term other) { return canChangePlaces(policy, granted, set[0], other); }))
    return sorted(terms, set);
  TermList rising;
  Substitution maxima;
  for (const Term each : set)
    rising.push_back(maxima[each.index] =
                         rising.empty() ? each
                                        : terms.extreme(Node::Greatest, {rising.back(), each}));
  granted = policy.substitute(maxima);
  return rising;
}

} // namespace

/// If the first of a set can change places with each other, then the set can be put in any order.
std::optional<Problem> upToOrder(Terms &terms, Problem problem) {
  const TermList view = std::exchange(problem.view, {});
  const Cone cone(terms, view);
  TermList left = cone.variables();
  const auto isSecret = [&](Term each) { return problem.secrets.contains(each); };
  if (size_t(std::ranges::count_if(left, isSecret)) > mostVariables)
    return std::nullopt;
  bool isSymmetric = false;
  while (!left.empty()) {
    const Term first = left.back();
    left.pop_back();
    TermList set{first};
    for (const Term other : std::exchange(left, {})) {
      const bool joins = isSecret(first) && isSecret(other) &&
                         terms[first].range == terms[other].range &&
                         canChangePlaces(cone, view, first, other);
      (joins ? set : left).push_back(other);
    }
    isSymmetric |= set.size() > 1;
    problem.view = concatenate(std::move(problem.view),
                               set.size() > 1 ? inOrder(terms, set, problem.granted) : set);
  }
  problem.sufficient.clear();
  return isSymmetric ? std::optional(std::move(problem)) : std::nullopt;
}

} // namespace sintegrity::verify
