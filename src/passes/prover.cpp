#include "prover.h"

#include "sintegrity/support/text.h"

#include <algorithm>

namespace sintegrity {
namespace {

std::string_view failingHalves(const Unproved &unproved) {
  if (unproved.confidentiality)
    return unproved.integrity ? "confidentiality and integrity fail: " : "confidentiality fails: ";
  return unproved.integrity ? "integrity fails: " : "";
}

} // namespace

Prover::Prover(Unit &unit, const Proc &proc)
    : unit_(unit), proc_(proc), securities_(unit.facts.logic->securities),
      theory_(*unit.facts.logic->in(proc.theory.id)) {}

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

void Prover::explain(Diagnostic &error, const Unproved &unproved) const {
  const Theory &theory = unit_.program.theories[proc_.theory.id];
  const std::string &name = unit_.program.spell(theory);
  std::vector<std::string> relations;
  for (const auto [lower, upper] : unproved)
    relations.push_back(securities_.spell(lower) + " <= " + securities_.spell(upper));
  error.label(fmt::format("{}needs {}, which {}", failingHalves(unproved), prose(relations, "and"),
                          theory.variables.empty()
                              ? "the lattice denies"
                              : fmt::format("the theory '{}' does not prove", name)));
  if (!theory_.satisfiableWith(unproved))
    return;
  const Source &source = unit_.source;
  const bool oneLine = source.lineOf(theory.relationsEnd) == source.lineOf(theory.extent.end);
  const std::string space = oneLine ? " " : std::string(source.newline()) + "  ";
  const std::string text = space + joined(relations, ";" + space);
  const std::string what = fmt::format("'{}' to the theory '{}'", joined(relations, "; "), name);
  error.propose("add " + what, {{theory.relationsEnd, theory.relationsEnd},
                                theory.needsSeparator ? ";" + text : text + ";"});
  error.proposals.back().objection = fmt::format("adding {} is no repair", what);
}

} // namespace sintegrity
