// The passes `lattice`, `signature`, `ifc` and `sync`. The kernel judges, and `errors` words what
// fails.
#include "passes.h"
#include "sintegrity/errors/security_errors.h"
#include "sintegrity/errors/sync_errors.h"

namespace sintegrity {
namespace {

void warnOfImpossibleTheory(Unit &unit, TheoryId id) {
  Logic &logic = *unit.facts.logic;
  const Theory &theory = unit.program.theories[id];
  if (const auto claim = logic.in(id) ? logic.in(id)->contradiction() : std::nullopt)
    unit.diagnostics
        .report(code::impossibleTheory, theory.span, unit.program.spell(theory),
                logic.securities.spell(claim->lower), logic.securities.spell(claim->upper))
        .help("no levels satisfy this theory, so no process that has it can ever run");
}

} // namespace

void passes::lattice(Unit &unit) {
  for (const LatticeFailure &failure : kernel::checkLattice(unit.program, unit.facts))
    reportFailure(unit, failure);
}

void passes::checkExec(Unit &unit) {
  const Program &program = unit.program;
  if (program.main && program.calls[program.main].callee.id &&
      unit.facts.logic->in(program.mainProc().theory.id))
    if (const std::optional<SecurityFailure> failure = kernel::checkExec(program, unit.facts))
      reportExecFailure(unit, *failure);
}

void passes::checkHeaders(Unit &unit, IdRange<ProcId> procs) {
  for (const ProcId id : procs)
    if (const Proc &proc = unit.program.procs[id];
        !proc.faulty && !proc.generic && unit.facts.logic->in(proc.theory.id))
      inInstance(unit, id, [&] {
        reportFailures(unit, id, kernel::checkHeader(unit.program, unit.facts, id));
      });
}

void passes::signature(Unit &unit) {
  if (!unit.facts.logic)
    return;
  for (const TheoryId id : unit.program.theories.ids())
    warnOfImpossibleTheory(unit, id);
  checkHeaders(unit, unit.program.procs.ids());
  checkExec(unit);
}

std::vector<ProcId> passes::judgeableProcs(Unit &unit) {
  std::vector<ProcId> procs = kernel::judgeableProcs(unit.program, unit.facts);
  if (const ActionId receive = unit.facts.flow ? unit.facts.flow->pastLimit : ActionId())
    unit.diagnostics
        .report(code::limitExceeded, unit.program.spanOf(receive),
                fmt::format("{} variables in wide running levels", limits::joinedVariables))
        .help("each receive at an unrelated variable widens the running level; give these channels "
              "fewer variables, or order the variables in the theory");
  return procs;
}

void passes::ifc(Unit &unit) {
  for (const ProcId id : judgeableProcs(unit))
    inInstance(unit, id,
               [&] { reportFailures(unit, id, kernel::checkFlow(unit.program, unit.facts, id)); });
  checkPartners(unit);
}

void passes::sync(Unit &unit) {
  const auto isBlamed = [&](ActionId action) { return unit.facts.blamed.contains(action); };
  for (const ProcId id : judgeableProcs(unit))
    inInstance(unit, id, [&] {
      kernel::checkSync(unit.program, unit.facts, id, [&](const SyncFailure &failure) {
        // A second error would only repeat the one of `ifc`.
        if (isBlamed(failure.left) || isBlamed(failure.right) ||
            std::ranges::any_of(failure.partings, isBlamed))
          return false;
        reportMismatch(unit, id, failure);
        return true;
      });
    });
}

} // namespace sintegrity
