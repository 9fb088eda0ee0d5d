// The constraints of one process in one theory. The bits of its header are the first variables, and
// are left free, so that one problem serves all its uses.
#pragma once

#include "circuit.h"

#include <deque>

namespace sintegrity::infer {

/// Which premises are in force.
struct Rules {
  bool regrading = true;
  bool sync = true;
  bool sends = true;
  /// Premises that are set aside, by `keyOf`.
  std::set<std::array<uint32_t, 4>> waived;
  /// Written processes whose actions have all been set aside, or all but their sends.
  std::set<ast::ProcId> excused;
  std::set<ast::ProcId> excusedButSends;
  /// Calls whose callees are not entered.
  std::set<ast::StepId> skipped;
  /// In place of `sync`: that a rule of ~ drops the action `dropped` of this mismatch.
  std::optional<Origin> supposed;

  /// The same for each copy of a premise.
  static std::array<uint32_t, 4> keyOf(const Program &program, const Origin &origin);
  bool includes(const Program &program, const Origin &origin) const;
};

/// What all problems of a program share.
struct World {
  /// Whether it has no error that would make its constraints meaningless.
  bool hasSoundHeader(ProcId proc) const;
  bool hasSoundBody(ProcId proc) const { return hasSoundHeader(proc) && facts.typing->typed[proc]; }
  IdRange<VariableId> variablesOf(ProcId proc) const {
    return program.theories[program.procs[proc].theory.id].variables;
  }
  Semilattice &semilattice(TheoryId theory);

  const Program &program;
  const Facts &facts;
  Budget &budget;
  std::map<TheoryId, Semilattice> semilattices;
};

/// A process that no caller gives its labels, and the theory in which they are found.
struct Root {
  ProcId proc;
  TheoryId theory;
  /// `exec`, if that is what starts it.
  CallId call;
};

/// A call, in its caller's formula.
struct Site {
  ActionId action;
  ProcId callee;
  /// Whether the callee's body must fit too. If not, only its terms are of interest.
  bool entered = false;
  /// The bits of the callee's terms, then of both halves of each label of its header.
  Lits header;
  /// How many of the callee's learnt clauses the formula has.
  size_t learnt = 0;
};

/// A clause over the bits of a header, which holds wherever the body fits.
struct LearntClause {
  Lits clause;
  /// It follows from the formula, with the clauses learnt before it.
  size_t serial;
};

struct Problem {
  explicit Problem(Budget &budget) : formula(budget) {}

  Formula formula;
  Table<Tag, Origin> origins;
  std::vector<Site> sites;
  std::vector<LearntClause> learnt;
};

/// The premises of `ifc` and `sync` for a body, and Σ₃ and what is written for each of its callees.
void encodeBody(World &world, const Rules &rules, ProcId proc, TheoryId theory, Problem &problem);
/// One call of the root, with nothing known of its header but what is written.
void encodeRoot(World &world, const Rules &rules, const Root &root, Problem &problem);

} // namespace sintegrity::infer
