#include "prover.h"

#include <map>

namespace sintegrity::verify {

namespace {

/// The variable that picks among the most terms, as an index or by tests, if its values are about
/// as few. Else none.
Term mainIndexOf(const Terms &terms, const Cone &cone) {
  constexpr size_t fewPicks = 8;
  std::map<Term, size_t> picks;
  for (const Term term : cone.order())
    if (const Node &node = terms[term];
        (node.op == Node::Element || (node.op == Node::Equal && terms.known(node[1]))) &&
        terms[node[0]].op == Node::Variable)
      picks[node[0]] += node.parts.size() - 1;
  const auto most =
      std::ranges::max_element(picks, {}, [](const auto &each) { return each.second; });
  return most != picks.end() && most->second >= fewPicks &&
                 terms[most->first].range.size() <= most->second
             ? most->first
             : Term();
}

/// Whether the rewrites alone make a condition false at each value of its main index.
bool failsInEachCase(Terms &terms, Term condition) {
  const Cone cone(terms, std::span(&condition, 1));
  const Term index = mainIndexOf(terms, cone);
  for (int64_t i = 0; index && i < terms[index].range.size(); ++i)
    if (cone.substitute({{index.index, terms.constant(terms[index].range.low + i)}})[0] !=
        Terms::zero)
      return false;
  return bool(index);
}

} // namespace

Answer Prover::decide(Term condition, uint64_t work, Assignment &model) {
  if (terms_.known(condition))
    return condition == Terms::zero ? Answer::Unsatisfiable : Answer::Satisfiable;
  if (failsInEachCase(terms_, condition))
    return Answer::Unsatisfiable;
  if (const Term small = withSmallOrders(terms_, condition)) {
    Circuit circuit(terms_, solving_);
    const Answer answer = circuit.gates.solve({circuit.literalOf(small)}, work);
    if (answer != Answer::Satisfiable)
      return answer;
  }
  constexpr size_t mostKeptGates = 100'000;
  if (!abstract_ || abstract_->gates.size() > mostKeptGates)
    abstract_.emplace(terms_, solving_, Circuit::Abstract);
  const Lit holds = abstract_->literalOf(condition);
  const Answer rough = abstract_->gates.solve({holds}, work);
  if (rough == Answer::Unsatisfiable)
    abstract_->gates.require({~holds});
  if (rough != Answer::Satisfiable)
    return rough;
  Assignment candidate = model;
  abstract_->readModel(candidate);
  if (evaluate(terms_, std::span(&condition, 1), candidate)[0] != 0) {
    model = std::move(candidate);
    return Answer::Satisfiable;
  }
  Circuit exact(terms_, solving_);
  const Answer answer = exact.gates.solve({exact.literalOf(condition)}, work);
  if (answer == Answer::Satisfiable)
    exact.readModel(model);
  return answer;
}

} // namespace sintegrity::verify
