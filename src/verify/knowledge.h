// Which terms are built only from what is seen or granted.
#pragma once

#include "problem.h"

#include <map>

namespace sintegrity::verify {

/// A term that it knows has one value in any two runs that agree on what is seen, on what is
/// granted, and on the noise.
class Knowledge {
public:
  Knowledge(Terms &terms, const Problem &problem);

  /// Only of a term under the problem's view or grants.
  bool knows(Term term) const { return known_[cone_.position(term)]; }
  /// The terms of the view that are left to prove. None, if it knows those that are sufficient.
  TermList open(bool preferSufficient) const;

private:
  /// Linear forms that are known, each under a term that no earlier one has, with the factor 1.
  using Span = std::map<Term, Linear, std::greater<>>;
  /// Stands for `^`, beside the moduli.
  static constexpr int64_t bitwise = -1;

  void learn(Term term);
  bool follows(Term term);
  bool knowsWhere(Term condition, Term term, int depth);
  bool isCovered(const Node &node) const;
  Linear unknownPart(Term term, int64_t modulus);
  void eliminate(Linear &form, const Span &span, int64_t modulus);
  bool isInSpan(Term term, int64_t modulus);

  Terms &terms_;
  const Problem &problem_;
  Cone cone_;
  std::vector<bool> known_;
  /// The grants, and what they are simple images of.
  TermList facts_;
  std::map<int64_t, Span> spans_;
};

} // namespace sintegrity::verify
