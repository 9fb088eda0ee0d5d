#include "prover.h"

namespace sintegrity::verify {

Answer Prover::decide(Term condition, uint64_t work, Assignment &model) {
  if (terms_.known(condition))
    return condition == Terms::zero ? Answer::Unsatisfiable : Answer::Satisfiable;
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
