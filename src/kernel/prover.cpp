#include "prover.h"

namespace sintegrity::kernel {

bool Prover::holds(SecurityFailure::Premise premise, Unproved unproved, size_t position) {
  if (unproved.empty())
    return true;
  failures.push_back({premise, std::move(unproved), action_, position});
  return false;
}

bool Prover::assume(CheckedPremise::Kind kind, bool holds) {
  if (record_)
    record_->push_back({kind, holds});
  return holds;
}

bool Prover::require(Unproved &unproved, Security lower, Security upper) {
  if (theory_.below(lower, upper))
    return false;
  if (std::find(unproved.begin(), unproved.end(), Inequality{lower, upper}) == unproved.end())
    unproved.push_back({lower, upper});
  return true;
}

bool Prover::requireEqual(Unproved &unproved, Security a, Security b) {
  const bool fails = require(unproved, a, b);
  return require(unproved, b, a) || fails;
}

Unproved Prover::record(Unproved unproved, Grade left, CheckedPremise::Kind kind, Grade right) {
  if (record_)
    record_->push_back({kind, unproved.empty(), left, right});
  return unproved;
}

Unproved Prover::below(Security lower, Security upper) {
  Unproved unproved;
  require(unproved, lower, upper);
  return record(std::move(unproved), {lower}, CheckedPremise::Below, {upper});
}

Unproved Prover::below(Grade lower, Grade upper) {
  Unproved unproved;
  unproved.confidentiality = require(unproved, lower.confidentiality, upper.confidentiality);
  unproved.integrity = require(unproved, lower.integrity, upper.integrity);
  return record(std::move(unproved), lower, CheckedPremise::Below, upper);
}

Unproved Prover::equal(Grade a, Grade b) {
  Unproved unproved;
  unproved.confidentiality = requireEqual(unproved, a.confidentiality, b.confidentiality);
  unproved.integrity = requireEqual(unproved, a.integrity, b.integrity);
  return record(std::move(unproved), a, CheckedPremise::Equal, b);
}

Unproved Prover::unequal(Security a, Security b) {
  Unproved unproved;
  requireEqual(unproved, a, b);
  return unproved;
}

} // namespace sintegrity::kernel
