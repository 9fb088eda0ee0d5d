// Programs as the property tests see them. This shares no code with the checker's IR.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace model {

/// A set of atoms: a bit for each level, then a bit for each variable.
using Term = uint32_t;
inline constexpr int mostLevels = 8;
inline Term level(size_t index) { return 1U << index; }
inline Term variable(size_t index) { return 1U << (mostLevels + index); }

struct Label {
  Term c = 0;
  Term e = 0;
  bool operator==(const Label &) const = default;
};

struct Theory {
  size_t variables = 0;
  std::vector<std::pair<Term, Term>> relations;
};

/// Every type is a named definition. A choice's n-th label is `l<n>`.
struct Type {
  enum Kind { One, Plus, With, Tensor, Lolli };
  Kind kind = One;
  /// The continuations of a choice; or the payload and the continuation.
  std::vector<size_t> parts;
};

struct Binding {
  int channel = 0;
  size_t type = 0;
  Label label;
};

struct Action {
  enum Kind { Select, Case, Send, Receive, Wait, Close, Forward, Spawn };
  Kind kind = Close;
  int channel = 0;
  /// The channel sent, forwarded or bound.
  int other = 0;
  size_t tag = 0;
  size_t callee = 0;
  std::vector<Term> terms;
  std::vector<int> arguments;
  /// What follows; for a case, one for each label.
  std::vector<Action> next;
};

struct Proc {
  size_t theory = 0;
  /// The provided channel comes first.
  std::vector<Binding> header;
  Label start;
  Action body;
};

struct Program {
  /// Each level is a set of principals, and the order is inclusion. Greater levels come first.
  std::vector<unsigned> levels;
  std::vector<Theory> theories;
  std::vector<Type> types;
  /// `exec` starts the first.
  std::vector<Proc> procs;
  std::vector<Term> execTerms;
};

/// A program whose bodies nearly always follow their types, and mostly keep their secrets.
Program generate(uint64_t seed);
/// What `generate` gives for one seed in ten.
Program corner(uint64_t seed);

/// A call of the process itself, which `index` names, with all its channels; it binds `fresh`.
Action idleBody(size_t index, const Proc &proc, int fresh, std::vector<Term> terms = {});
/// A copy of each process for each choice of levels with which `exec` can reach it.
Program monomorphic(const Program &program);

/// How to write a program in the short form. The interface keeps its labels.
struct Shortening {
  /// 0 for the full form. Otherwise equal branches, and the steps that end all, are written once.
  uint64_t seed = 0;
  /// How often an annotation is left out, and a `regrade` is put in, in percent.
  size_t erased = 0;
  size_t regrades = 0;
};

/// Style 0 is plain. Any other seeds new names, another order, and other spellings.
std::string print(const Program &program, uint64_t style = 0, Shortening shortening = {});

// The reference checker: the rules word for word, however slow.
bool proves(const Program &program, const Theory &theory, Term lower, Term upper);
bool equalTypes(const Program &program, size_t a, size_t b);
bool isUniform(const Program &program, size_t choice);
Action::Kind due(const Type &type, bool provider);
Term substitute(Term term, const std::vector<Term> &terms);
/// The first pass that rejects the program, or `accepted`.
std::string verdict(const Program &program);
/// For a monomorphic program with all but its interface erased, by trying every labelling. None if
/// there are too many.
std::optional<bool> someLabellingFits(const Program &program);

} // namespace model
