#include "congruence.h"

namespace sintegrity::verify {

Term Congruence::withinChoice(Term choice) {
  // Each substitution may copy all that is inside, so large ones would grow without bound.
  constexpr size_t largestCopy = 2'000;
  const Node &node = terms_[choice];
  if (node.op != Node::Choice)
    return choice;
  const Term otherwise = node[2];
  TermList inside = terms_.conjuncts(node[0]);
  const auto found = std::ranges::find_if(inside, [&](Term each) {
    const Node &test = terms_[each];
    return test.op == Node::Equal && terms_[test[0]].op == Node::Variable &&
           terms_[test[1]].op == Node::Variable && terms_[test[0]].range == terms_[test[1]].range;
  });
  if (found == inside.end())
    return choice;
  const Term equality = *found;
  const auto [earlier, later] = std::minmax({terms_[equality][0], terms_[equality][1]});
  inside.erase(found);
  inside.push_back(node[1]);
  const Cone cone(terms_, inside);
  if (cone.size() > largestCopy)
    return choice;
  inside = cone.substitute({{earlier.index, later}});
  const Term taken = std::exchange(inside.back(), equality);
  return terms_.choice(terms_.all(std::move(inside)), taken, otherwise);
}

Term Congruence::applyTo(Term root) {
  const Cone cone(terms_, std::span(&root, 1), [&](Term each) { return done_.contains(each); });
  for (const Term term : cone.order()) {
    if (done_.contains(term))
      continue;
    const Node &node = terms_[term];
    TermList operands;
    for (const Part &part : node.parts)
      operands.push_back(done_.at(part.term));
    done_[term] = withinChoice(std::ranges::equal(operands, node.parts, {}, {}, &Part::term)
                                   ? term
                                   : terms_.flat(terms_.rebuild(node, operands)));
  }
  return done_.at(root);
}

} // namespace sintegrity::verify
