// Confirms that inferred labels make a program that fits the text. Whether that program obeys the
// rules is for `signature`, `ifc` and `sync`.
#include "sintegrity/expand/expand.h"

#include <algorithm>

namespace sintegrity::expand {
namespace {

class FitChecker {
public:
  FitChecker(const Program &program, Logic &logic, const Solution &solution)
      : program_(program), logic_(logic), securities_(logic.securities), solution_(solution) {}

  bool fits(const Labelling &labelling) {
    const Proc &proc = program_.procs[labelling.proc];
    if (!program_.theories.ids().contains(labelling.theory) || !logic_.in(labelling.theory))
      return false;
    if (proc.generic ? !keepsHeader(labelling)
                     : labelling.theory != proc.theory.id || !labelling.terms.empty())
      return false;
    return std::ranges::all_of(labelling.calls, [&](const auto &entry) {
      const auto &[action, target] = entry;
      return proc.actions.contains(action) && program_.actions[action].call &&
             keepsCall(labelling, program_.calls[program_.actions[action].call], target);
    });
  }

  bool keepsExec() {
    const Call &exec = program_.calls[program_.expansions.exec];
    return !solution_.main || keepsCall({.theory = program_.ast.bare}, exec, {solution_.main, {}});
  }

private:
  IdRange<VariableId> variablesOf(ProcId proc) const {
    return program_.theories[program_.procs[proc].theory.id].variables;
  }

  bool isTermOf(TheoryId theory, Security term) const {
    return securities_.has(term) &&
           std::ranges::all_of(securities_[term].variables, [&](VariableId each) {
             return program_.theories[theory].variables.contains(each);
           });
  }

  bool areTermsFor(ProcId proc, TheoryId theory, const std::vector<Security> &terms) const {
    return terms.size() == variablesOf(proc).size() &&
           std::ranges::all_of(terms, [&](Security term) { return isTermOf(theory, term); });
  }

  /// A written term, in the theory of the copy.
  Security inCopy(const Labelling &labelling, Security written) {
    return labelling.terms.empty()
               ? written
               : securities_.substitute(written, variablesOf(labelling.proc), labelling.terms);
  }

  bool keepsHeader(const Labelling &copy) {
    const Proc &proc = program_.procs[copy.proc];
    Entailment &theory = *logic_.in(copy.theory);
    if (!areTermsFor(copy.proc, copy.theory, copy.terms) || copy.labels.size() != proc.slots())
      return false;
    const auto written = [&](TermId term) { return inCopy(copy, securities_.of(term)); };
    for (size_t slot = 0; slot < proc.slots(); ++slot) {
      const Grade found = copy.labels[slot];
      const Label &label = proc.label(slot);
      if (!isTermOf(copy.theory, found.confidentiality) ||
          !isTermOf(copy.theory, found.integrity) ||
          (label &&
           !theory.equal(found, {written(label.confidentiality), written(label.integrity)})) ||
          (!program_.regrading && !theory.equal(found.confidentiality, found.integrity)))
        return false;
    }
    // `signature` judges the terms of `exec`, but only a program that it accepts gets here.
    return std::ranges::all_of(
        program_.theories[proc.theory.id].relations, [&](const Relation &relation) {
          return theory.below(written(relation.lower), written(relation.upper));
        });
  }

  bool keepsCall(const Labelling &caller, const Call &call, const Target &target) {
    const ProcId callee = call.callee.id;
    if (program_.procs[callee].generic != bool(target.copy))
      return false;
    if (target.copy && (!solution_.labellings.ids().contains(target.copy) ||
                        solution_.labellings[target.copy].proc != callee ||
                        solution_.labellings[target.copy].theory != caller.theory))
      return false;
    const std::vector<Security> &terms =
        target.copy ? solution_.labellings[target.copy].terms : target.terms;
    if (!areTermsFor(callee, caller.theory, terms))
      return false;
    for (size_t i = 0; i < terms.size() && call.bracketed; ++i)
      if (!logic_.in(caller.theory)
               ->equal(terms[i],
                       inCopy(caller, securities_.argument(call, variablesOf(callee)[i]))))
        return false;
    return true;
  }

  const Program &program_;
  Logic &logic_;
  Securities &securities_;
  const Solution &solution_;
};

} // namespace

ProcId findUnfitting(const Program &program, Logic &logic, const Solution &solution) {
  FitChecker checker(program, logic, solution);
  for (const Labelling &labelling : solution.labellings)
    if (!checker.fits(labelling))
      return labelling.proc;
  return checker.keepsExec() ? ProcId() : program.calls[program.expansions.exec].callee.id;
}

} // namespace sintegrity::expand
