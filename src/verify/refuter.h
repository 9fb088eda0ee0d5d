// The rungs that look for two runs which agree on what is granted, and differ in their views.
#pragma once

#include "knowledge.h"
#include "prover.h"
#include "sampler.h"

namespace sintegrity::verify {

/// Whether a pair really refutes the policy.
using Confirm = std::function<bool(Pair)>;

/// Each function gives whether a pair was confirmed. Both runs of a pair have the same noise.
class Refuter {
public:
  Refuter(Terms &terms, Meter &solving, const Problem &problem, Confirm confirm);

  /// Spends about this much work on samples, and on mutations of their secrets.
  bool sample(uint64_t work);
  /// Solves by itself each condition that no sample has flipped, and samples round that model.
  bool flipConditions(uint64_t work);
  /// Asks the solver, with all but a few secrets fixed.
  bool solveForFewSecrets(uint64_t work);

private:
  Term whereItMatters(Term term) const;
  bool searchAround(const Assignment &base, size_t variants, const TermList &pinned = {});

  Terms &terms_;
  Meter &solving_;
  const Problem &problem_;
  Confirm confirm_;
  Knowledge knowledge_;
  TermList open_;
  /// Under the grants and then the open terms; and under the open terms, as far as it is not known.
  Cone whole_;
  Cone unknown_;
  TermList secrets_;
  TermList suspects_;
  Sampler sampler_;
  /// For each term of `whole_`, a bit for each of 0 and 1 that it has been.
  std::vector<uint8_t> outcomes_;
};

/// The condition that two runs agree on `granted`, and not on `view`.
struct Composition {
  Composition(Terms &terms, const std::set<Term> &secrets, const TermList &granted,
              const TermList &view);
  /// From a model of the condition.
  Pair pairFrom(const Terms &terms, const Assignment &model) const;

  Term condition;
  /// Each secret, and its twin in the second run.
  Substitution twins;
};

} // namespace sintegrity::verify
