#include "symmetry.h"

namespace sintegrity::verify {
namespace {

/// Each test of two secrets copies the view.
constexpr size_t mostVariables = 16;

/// Adds a value to a sorted list, as a sorting network does.
void insertSorted(Terms &terms, TermList &sorted, Term value) {
  for (Term &each : sorted)
    value = terms.extreme(Node::Greatest,
                          {std::exchange(each, terms.extreme(Node::Least, {each, value})), value});
  sorted.push_back(value);
}

} // namespace

/// If the first of a set can change places with each other, then the set can be put in any order.
TermList upToOrder(Terms &terms, const TermList &view, const std::set<Term> &secrets) {
  const Cone cone(terms, view);
  TermList left = cone.variables();
  const auto isSecret = [&](Term each) { return secrets.contains(each); };
  if (size_t(std::ranges::count_if(left, isSecret)) > mostVariables)
    return {};
  TermList deciding;
  bool isSymmetric = false;
  while (!left.empty()) {
    const Term first = left.back();
    left.pop_back();
    TermList sorted{first};
    for (const Term other : std::exchange(left, {}))
      if (isSecret(first) && isSecret(other) && terms[first].range == terms[other].range &&
          cone.substitute({{first.index, other}, {other.index, first}}) == view)
        insertSorted(terms, sorted, other);
      else
        left.push_back(other);
    isSymmetric |= sorted.size() > 1;
    deciding = concatenate(std::move(deciding), sorted);
  }
  return isSymmetric ? deciding : TermList();
}

} // namespace sintegrity::verify
