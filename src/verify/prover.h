// Questions to the solver, each in the cheapest form that can answer it.
#pragma once

#include "problem.h"

namespace sintegrity::verify {

class Prover {
public:
  Prover(Terms &terms, Meter &solving) : terms_(terms), solving_(solving) {}

  /// Whether a condition can hold. If so, `model` gains values under which it does. Each form of
  /// the question gets `work`. What is learnt serves later questions.
  Answer decide(Term condition, uint64_t work, Assignment &model);

private:
  Terms &terms_;
  Meter &solving_;
  std::optional<Circuit> abstract_;
};

/// `a != b`, for terms that pick among many numbers: some threshold is below just one of them. None
/// if they are no such terms.
Term differAtThreshold(Terms &terms, Term a, Term b);

/// A condition that can hold whenever this one can, in which wide numbers that are compared have
/// just enough values to stand in any order. None if little is to be gained.
Term withSmallOrders(Terms &terms, Term condition);

} // namespace sintegrity::verify
