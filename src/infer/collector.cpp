#include "collector.h"

namespace sintegrity::infer {

void Collector::collect(const Root &root, UseId solved) {
  const uint32_t before = solution_.labellings.size();
  try {
    const LabellingId first = labellingOf(search_[solved].callees.front());
    for (; !pending_.empty(); pending_.pop_front())
      collectCalls(pending_.front());
    if (root.call)
      solution_.main = first;
  } catch (const PastLimit &) {
    solution_.labellings.truncate(before);
    throw;
  }
}

/// Takes one value off the front of `bits`.
Security Collector::takeTerm(TheoryId theory, std::string_view &bits) {
  Semilattice &semilattice = world_.semilattice(theory);
  assert(bits.size() >= semilattice.width());
  const Bits value(bits.substr(0, semilattice.width()));
  bits.remove_prefix(value.size());
  Security &term = terms_[theory][value];
  return term ? term : term = semilattice.termOf(value);
}

LabellingId Collector::labellingOf(UseId id) {
  LabellingId &known = labellings_[id.index];
  if (known)
    return known;
  const Use &use = search_[id];
  assert(use.state == Use::Solved && "a solved root reaches only solved uses");
  const Proc &proc = program_.procs[use.proc];
  Labelling labelling{use.proc, use.theory};
  if (proc.generic) {
    if (!copiedOnce_.insert(use.proc).second &&
        (copiedSteps_ += proc.actions.size() + proc.slots()) > limits::copiedSteps)
      throw PastLimit{fmt::format("{} copied steps", limits::copiedSteps)};
    std::string_view bits = *use.header;
    while (labelling.terms.size() < world_.variablesOf(use.proc).size())
      labelling.terms.push_back(takeTerm(use.theory, bits));
    while (labelling.labels.size() < proc.slots())
      labelling.labels.push_back({takeTerm(use.theory, bits), takeTerm(use.theory, bits)});
  }
  pending_.push_back(id);
  return known = solution_.labellings.add(std::move(labelling));
}

void Collector::collectCalls(UseId id) {
  const Use &use = search_[id];
  std::string_view bits = use.terms;
  for (size_t i = 0; i < use.callees.size(); ++i) {
    const Site &site = use.problem->sites[i];
    Target target{site.entered ? labellingOf(use.callees[i]) : LabellingId(), {}};
    while (!site.entered && target.terms.size() < world_.variablesOf(site.callee).size())
      target.terms.push_back(takeTerm(use.theory, bits));
    solution_.labellings[labellings_[id.index]].calls.emplace(site.action, std::move(target));
  }
}

} // namespace sintegrity::infer
