#include "terms.h"

#include "sintegrity/kernel/kernel.h"

namespace sintegrity::expand {
namespace {

Atom atomWith(Unit &unit, AtomId id, const IndexOf &indexOf) {
  Atom atom = unit.ast.atoms[id];
  const auto index = unit.ast.levelIndices.find(id);
  if (const std::optional<Value> value =
          index != unit.ast.levelIndices.end() ? indexOf(index->second) : std::nullopt) {
    atom.level = unit.constants.level(atom, *value,
                                      {atom.span.begin, unit.ast.spanOf(index->second).end + 1});
    atom.name = atom.level ? unit.ast.levels[atom.level].name : atom.name;
  }
  return atom;
}

IndexOf knownIn(Unit &unit, const Indices &indices) {
  return [&](ast::Expr index) { return unit.constants.known(index, indices, "an index"); };
}

} // namespace

bool hasIndex(const ast::Program &ast, TermId term) {
  const auto first =
      term ? ast.levelIndices.lower_bound(ast.terms[term].atoms[0]) : ast.levelIndices.end();
  return first != ast.levelIndices.end() && ast.terms[term].atoms.contains(first->first);
}

TermId termWith(Unit &unit, TermId term, const IndexOf &indexOf) {
  if (!hasIndex(unit.ast, term))
    return term;
  const Term written = unit.ast.terms[term];
  const uint32_t first = unit.ast.atoms.size();
  for (const AtomId id : written.atoms)
    if (const Atom &made = unit.ast.atoms[unit.ast.atoms.add(atomWith(unit, id, indexOf))];
        !made.level && !made.variable)
      return term;
  const TermId made = unit.ast.terms.add({written.span, unit.ast.atoms.since(first)});
  if (unit.facts.logic)
    unit.facts.logic->securities.addTerms();
  return made;
}

Label labelWith(Unit &unit, Label label, const Indices &indices) {
  const TermId confidentiality = termWith(unit, label.confidentiality, knownIn(unit, indices));
  return {label.span, confidentiality,
          label.integrity == label.confidentiality
              ? confidentiality
              : termWith(unit, label.integrity, knownIn(unit, indices))};
}

LevelId levelWith(Unit &unit, TermId term, const Indices &indices) {
  LevelId level;
  for (const AtomId id : unit.ast.terms[term].atoms) {
    const LevelId own = atomWith(unit, id, knownIn(unit, indices)).level;
    // A join needs the order, even if the pass `lattice` is not wanted.
    if (level && !unit.facts.logic && !unit.ran.has(Pass::Lattice))
      kernel::checkLattice(unit.program, unit.facts);
    if (!own || (level && !unit.facts.logic))
      return {};
    level = level ? unit.facts.logic->lattice.join(level, own) : own;
  }
  return level;
}

} // namespace sintegrity::expand
