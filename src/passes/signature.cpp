// The `signature` pass: Σ₃ on each header, and the theory of the process that `exec` starts.
#include "passes.h"
#include "prover.h"
#include "sintegrity/errors/advice.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"

#include <algorithm>

namespace sintegrity {
namespace {

class HeaderChecker {
public:
  HeaderChecker(Unit &unit, ProcId id)
      : program_(unit.program), securities_(unit.facts.logic->securities),
        proc_(program_.procs[id]), prover_(unit, proc_) {
    prover_.recordIn(unit.facts.proofs ? &unit.facts.proofs->ofHeader[id] : nullptr);
  }

  /// Σ₃. Whether it holds.
  bool sigma3() {
    const auto named = [&](const Parameter &parameter) {
      return [&] { return fmt::format("'{}'", program_.spell(parameter.channel)); };
    };
    const Label &provided = proc_.provided().label;
    bool holds = wellFormed(provided, named(proc_.provided()));
    const auto fits = [&](const Label &label, const auto &subject, ChannelId channel) {
      return wellFormed(label, subject) && belowProvided(label, subject, channel);
    };
    for (const Parameter &parameter : proc_.used())
      holds &= fits(parameter.label, named(parameter), parameter.channel);
    holds &= fits(proc_.start, [] { return std::string("the starting level"); }, {});
    for (const DataParameter &parameter : proc_.data)
      holds &= belowProvided(
          parameter.label, [&] { return quote(program_.spell(parameter)); }, {}, true);
    return holds;
  }

private:
  /// e ⊑ c
  template <class Subject> bool wellFormed(const Label &label, const Subject &subject) {
    const Grade grade = securities_.of(label);
    const Unproved unproved = prover_.below(grade.integrity, grade.confidentiality);
    if (unproved.empty())
      return true;
    if (Diagnostic *error =
            prover_.report(unproved, code::integrityAboveConfidentiality, label.span, subject()))
      error->help(advice::integrityBelow);
    return false;
  }

  /// ⟨cᵢ,eᵢ⟩ ⊑ ⟨c,e⟩; for data, just cᵢ ⊑ c
  template <class Subject>
  bool belowProvided(const Label &label, const Subject &subject, ChannelId channel,
                     bool isData = false) {
    const Parameter &provided = proc_.provided();
    const Grade own = securities_.of(label);
    const Grade most = securities_.of(provided.label);
    const Unproved unproved = isData ? prover_.below(own.confidentiality, most.confidentiality)
                                     : prover_.below(own, most);
    if (unproved.empty())
      return true;
    // A provided label that is too low is one mistake, however many labels it is not above.
    if (std::ranges::all_of(unproved, [&](Inequality part) {
          return std::ranges::find(reported_, part) != reported_.end();
        }))
      return false;
    const std::string &name = program_.spell(provided.channel);
    if (Diagnostic *error =
            prover_.report(unproved, code::aboveProvided, label.span, subject(), name)) {
      reported_.insert(reported_.end(), unproved.begin(), unproved.end());
      error
          ->note(provided.label.span,
                 fmt::format("'{}' has the label {}", name,
                             securities_.spell(securities_.of(provided.label))))
          .help(advice::providedIsHighest);
      noteFirstUse(*error, channel);
    }
    return false;
  }

  void noteFirstUse(Diagnostic &error, ChannelId channel) const {
    const ast::Program &ast = program_.ast;
    const ast::ProcId definition = program_.originOf(proc_).definition;
    if (!channel || !definition)
      return;
    for (const ast::Step &step : ast.steps.slice(ast.stepsOf(ast.procs[definition]))) {
      bool uses = false;
      ast.forEachUse(step,
                     [&](const Word &use) { uses |= use.name == program_.channels[channel].name; });
      if (uses) {
        error.note(step.span,
                   fmt::format("the process first uses '{}' here", program_.spell(channel)));
        return;
      }
    }
  }

  const Program &program_;
  const Securities &securities_;
  const Proc &proc_;
  Prover prover_;
  std::vector<Inequality> reported_;
};

bool hasKnownLabels(Logic &logic, const Proc &proc) {
  return !proc.faulty && !proc.generic && logic.in(proc.theory.id);
}

void checkTheory(Unit &unit, TheoryId id) {
  Logic &logic = *unit.facts.logic;
  const Theory &theory = unit.program.theories[id];
  if (const auto claim = logic.in(id) ? logic.in(id)->contradiction() : std::nullopt)
    unit.diagnostics
        .report(code::impossibleTheory, theory.span, unit.program.spell(theory),
                logic.securities.spell(claim->lower), logic.securities.spell(claim->upper))
        .help("no levels satisfy this theory, so no process that has it can ever run");
}

} // namespace

void passes::checkExec(Unit &unit) {
  const Program &program = unit.program;
  if (!program.main)
    return;
  const Call &exec = program.calls[program.main];
  Logic &logic = *unit.facts.logic;
  if (!exec.callee.id || !logic.in(program.mainProc().theory.id))
    return;
  const Theory &theory = program.theories[program.mainProc().theory.id];
  for (const Relation &relation : theory.relations) {
    const Security lower = logic.securities.under(exec, relation.lower);
    const Security upper = logic.securities.under(exec, relation.upper);
    if (!lower || !upper ||
        logic.lattice.below(logic.securities[lower].level, logic.securities[upper].level))
      continue;
    unit.diagnostics.report(code::execBreaksTheory, exec.span, program.spell(theory))
        .label(fmt::format("needs {} <= {}, which the lattice denies",
                           logic.securities.spell(lower), logic.securities.spell(upper)))
        .note(relation.span, "the theory asks for " + spell(program, relation))
        .help("choose levels that satisfy each relation of the theory");
    return;
  }
}

void passes::checkHeaders(Unit &unit, IdRange<ProcId> procs) {
  for (const ProcId id : procs)
    if (hasKnownLabels(*unit.facts.logic, unit.program.procs[id]))
      inInstance(unit, id, [&] {
        if (HeaderChecker(unit, id).sigma3())
          unit.facts.approve(id, Pass::Signature);
        else
          unit.facts.badHeaders.insert(id);
      });
}

void passes::signature(Unit &unit) {
  const Program &program = unit.program;
  if (!unit.facts.logic)
    return;
  for (const TheoryId id : program.theories.ids())
    checkTheory(unit, id);
  checkHeaders(unit, program.procs.ids());
  checkExec(unit);
}

} // namespace sintegrity
