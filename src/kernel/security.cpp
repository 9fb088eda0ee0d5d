#include "sintegrity/kernel/security.h"

#include "sintegrity/support/text.h"

#include <algorithm>
#include <fmt/format.h>

namespace sintegrity {

Securities::Securities(const Core &core, const Lattice &lattice) : core_(core), lattice_(lattice) {
  for (const LevelId level : core.levels.ids())
    atoms_.add({level, {}});
  for (const VariableId variable : core.variables.ids())
    atoms_.add({{}, {variable}});
  addTerms();
}

void Securities::addTerms() {
  std::vector<Security> parts;
  for (const TermId term : core_.terms.since(ofTerm_.size())) {
    parts.clear();
    for (const AtomId id : core_.terms[term].atoms) {
      const Atom &atom = core_.atoms[id];
      parts.push_back(atom.variable ? of(atom.variable) : of(atom.level));
    }
    ofTerm_.add(unite(parts));
  }
}

Security Securities::unite(std::span<const Security> parts) {
  if (parts.size() == 1)
    return parts.front();
  Atoms sum;
  for (const Security part : parts) {
    if (!part)
      return {};
    const Atoms &atoms = atoms_[part];
    if (atoms.level)
      lattice_.joinInto(sum.level, atoms.level);
    sum.variables.insert(sum.variables.end(), atoms.variables.begin(), atoms.variables.end());
  }
  if (parts.size() == 2)
    std::ranges::inplace_merge(sum.variables, std::ranges::is_sorted_until(sum.variables));
  else
    std::sort(sum.variables.begin(), sum.variables.end());
  sum.variables.erase(std::unique(sum.variables.begin(), sum.variables.end()), sum.variables.end());
  if (sum.variables.empty())
    return of(sum.level);
  if (!sum.level && sum.variables.size() == 1)
    return of(sum.variables.front());
  Security &id = compound_[sum];
  if (!id)
    id = atoms_.add(std::move(sum));
  return id;
}

Security Securities::argument(const Call &call, VariableId variable) const {
  const Theory &theory = core_.theories[core_.procs[call.callee.id].theory.id];
  return call.terms.empty() ? of(variable) : of(call.terms[theory.variables.position(variable)]);
}

template <class TermFor> Security Securities::substitute(Security term, const TermFor &termFor) {
  std::vector<Security> parts;
  if (atoms_[term].level)
    parts.push_back(of(atoms_[term].level));
  for (const VariableId variable : atoms_[term].variables)
    parts.push_back(termFor(variable));
  return unite(parts);
}

Security Securities::substitute(Security term, IdRange<VariableId> variables,
                                std::span<const Security> terms) {
  return substitute(term, [&](VariableId each) { return terms[variables.position(each)]; });
}

Security Securities::under(const Call &call, TermId term) {
  const Security written = of(term);
  if (!written || call.terms.empty() || atoms_[written].variables.empty())
    return written;
  return substitute(written, [&](VariableId each) { return argument(call, each); });
}

std::string Securities::spell(Security security) const {
  std::vector<std::string> names;
  for (const VariableId variable : atoms_[security].variables)
    names.push_back(core_.spell(core_.variables[variable]));
  if (atoms_[security].level)
    names.push_back(core_.spell(core_.levels[atoms_[security].level]));
  return joined(names, " |_| ");
}

std::string Securities::spell(Grade grade) const {
  if (grade.confidentiality == grade.integrity)
    return fmt::format("[{}]", spell(grade.integrity));
  return fmt::format("[{}, {}]", spell(grade.confidentiality), spell(grade.integrity));
}

} // namespace sintegrity
