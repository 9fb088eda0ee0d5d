// The part of `lower` that resolves levels, variables and theories.
#include "resolver.h"
#include "sintegrity/support/text.h"

namespace sintegrity::lowering {

/// Variables of all theories share a table, so each theory looks up its own.
VariableId TermResolver::variableOf(TheoryId theory, Name name) const {
  const auto found = variablesOfTheory_.find(pairKey(theory, name));
  return found == variablesOfTheory_.end() ? VariableId() : found->second;
}

void TermResolver::term(TermId term, TheoryId theory) {
  for (const AtomId id : program_.terms[term].atoms) {
    Atom &atom = program_.atoms[id];
    if (isLevel(atom))
      atom.level = names_.find(atom, names_.levels, program_.levels, code::unknownLevel);
    else if (theory && !(atom.variable = variableOf(theory, atom.name)))
      unknownVariable(atom, program_.theories[theory]);
  }
}

void TermResolver::unknownVariable(const Atom &atom, const Theory &theory) {
  if (names_.syntaxFaulty.contains(&theory))
    return;
  Diagnostic *error = names_.report(code::unknownVariable, atom.span, program_.spell(atom));
  if (!error)
    return;
  const bool bare = theory.span.empty();
  if (!bare)
    error->note(theory.span, fmt::format("the variables here are those of the theory '{}'",
                                         program_.spell(theory)));
  if (suggestLevel(*error, atom))
    return;
  if (bare)
    error->help("this process names no theory, so it has no variables; leave the label out to "
                "have it inferred");
  else
    names_.suggest(*error, atom, names_.namesIn(program_.variables, theory.variables, atom));
}

bool TermResolver::suggestLevel(Diagnostic &error, const Atom &atom) const {
  const Name level = program_.names.find("#" + program_.spell(atom));
  if (!level || !names_.levels[level])
    return false;
  error.help("a level starts with '#'").respell({program_.names[level]});
  return true;
}

void TermResolver::theory(TheoryId id) {
  const Theory &theory = program_.theories[id];
  for (const VariableId variable : theory.variables) {
    const Word &word = program_.variables[variable];
    const auto [first, fresh] = variablesOfTheory_.emplace(pairKey(id, word.name), variable);
    if (!fresh)
      names_.duplicate(word, program_.variables[first->second].span, "variable");
  }
  if (theory.relations.empty())
    return;
  const TermId last = std::max(theory.relations.back().lower, theory.relations.back().upper);
  for (TermId next = theory.relations.front().lower; next <= last; next = next.next())
    term(next, id);
}

} // namespace sintegrity::lowering
