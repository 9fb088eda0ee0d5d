// Names, levels, theories and labels. Expansion leaves them as they are, so both trees share them.
#pragma once

#include "sintegrity/support/names.h"
#include "sintegrity/support/source.h"

#include <span>

namespace sintegrity {

using LevelId = Id<struct Level>;
using VariableId = Id<struct Variable>;
using AtomId = Id<struct Atom>;
using TermId = Id<struct Term>;
using TheoryId = Id<struct Theory>;

/// A name where it is written.
struct Word {
  Name name;
  Span span;
};

/// A use of a name.
template <class Key> struct Ref : Word { Key id; };

/// A top-level definition. Passes report nothing about one that is `faulty`: it has its error.
struct Definition : Word {
  Span extent;
  bool faulty = false;
};

struct Level : Definition {
  std::vector<Ref<LevelId>> ancestors;
};

struct Variable : Word {};

/// A level or a variable.
struct Atom : Word {
  LevelId level;
  VariableId variable;
};

/// The join of its atoms.
struct Term {
  Span span;
  IdRange<AtomId> atoms;
};

/// `lower <= upper`. An equation is two of these.
struct Relation {
  Span span;
  TermId lower;
  TermId upper;
};

struct Theory : Definition {
  IdRange<VariableId> variables;
  std::vector<Relation> relations;
  /// Where the relations end, and whether one more would need a `;` first.
  uint32_t relationsEnd = 0;
  bool needsSeparator = false;
};

/// `[confidentiality, integrity]`. One that is left out has no terms, and an empty span where it
/// would stand.
struct Label {
  Span span;
  TermId confidentiality;
  TermId integrity;

  explicit operator bool() const { return bool(confidentiality); }
};

/// Later passes may add names and terms, which have no span. They change none.
struct Policy {
  Names names;
  Table<LevelId, Level> levels;
  Table<VariableId, Variable> variables;
  Table<AtomId, Atom> atoms;
  Table<TermId, Term> terms;
  Table<TheoryId, Theory> theories;
  /// The theory with no variables, for a process that names none.
  TheoryId bare;

  const std::string &spell(const Word &word) const { return names[word.name]; }
};

} // namespace sintegrity
