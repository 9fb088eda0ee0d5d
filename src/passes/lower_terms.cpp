// The part of `lower` that resolves levels, variables and theories.
#include "resolver.h"

namespace sintegrity::lowering {

/// Variables of all theories share a table, so each theory looks up its own.
VariableId TermResolver::variableOf(TheoryId theory, Name name) const {
  const auto found = variablesOfTheory_.find(pairKey(theory, name));
  return found == variablesOfTheory_.end() ? VariableId() : found->second;
}

/// An index that reads a variable is left to each copy.
void TermResolver::member(AtomId id) {
  Atom &atom = program_.atoms[id];
  const ast::Expr index = program_.levelIndices.at(id);
  // A family with an error stands as one level.
  if (const LevelId whole = names_.levels[atom.name]; whole && program_.levels[whole].faulty)
    names_.current->faulty = true;
  if (names_.current->faulty || !program_.isClosed(index))
    return;
  Constants &constants = names_.unit.constants;
  const std::optional<Value> value = constants.known(index, {}, "an index");
  atom.level =
      value ? constants.level(atom, *value, {atom.span.begin, program_.spanOf(index).end + 1})
            : LevelId();
  if (!atom.level) {
    names_.current->faulty = true;
    return;
  }
  atom.name = program_.levels[atom.level].name;
  program_.levelIndices.erase(id);
}

void TermResolver::messageLevels(IdRange<ast::TypeId> ids) {
  for (const ast::Type &type : program_.types.slice(ids)) {
    if (!type.level)
      continue;
    term(type.level, {});
    for (const Atom &atom : program_.atoms.slice(program_.terms[type.level].atoms))
      if (Diagnostic *error = isLevel(atom)
                                  ? nullptr
                                  : names_.report(code::badDataType, atom.span,
                                                  "the level of a message has no variables"))
        suggestLevel(error->help("a type means the same in every theory, so name a level"), atom);
  }
}

void TermResolver::term(TermId term, TheoryId theory) {
  for (const AtomId id : program_.terms[term].atoms) {
    Atom &atom = program_.atoms[id];
    if (atom.level)
      continue;
    if (program_.levelIndices.contains(id))
      member(id);
    else if (isLevel(atom))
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
