#pragma once

#include "problem.h"

#include <map>

namespace sintegrity::verify {

/// Where a choice is taken only if two variables are equal, writes the later for the earlier inside
/// it. So what is read from an array at one index depends on no other element, and the solver need
/// not reason about chains of equal indices.
class Congruence {
public:
  explicit Congruence(Terms &terms) : terms_(terms) {}

  /// A term that is equal to this one.
  Term applyTo(Term root);

private:
  Term withinChoice(Term choice);

  Terms &terms_;
  std::map<Term, Term> done_;
};

} // namespace sintegrity::verify
