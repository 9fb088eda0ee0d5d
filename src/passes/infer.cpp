// The `infer` pass. Inference only proposes labels. `expand` confirms that they fit the text and
// makes the copies, which the kernel then judges as any other process. So a fault in inference can
// reject a good program, and never accept a bad one.
#include "sintegrity/infer/infer.h"

#include "passes.h"
#include "sintegrity/errors/infer_errors.h"
#include "sintegrity/expand/expand.h"
#include "sintegrity/passes/pipeline.h"

namespace sintegrity {
namespace {

/// A process that `ifc` and `sync` would pass over, as neither it nor a copy has all its labels.
ProcId findUnjudged(Unit &unit) {
  const Program &program = unit.program;
  Table<ProcId, bool> judged(program.procs.size());
  for (const ProcId id : passes::judgeableProcs(unit)) {
    judged[id] = true;
    if (const ProcId generic = program.originOf(id).generic)
      judged[generic] = true;
  }
  for (const ProcId id : program.procs.ids())
    if (!judged[id])
      return id;
  return program.mainProc().generic ? program.calls[program.main].callee.id : ProcId();
}

void reportUnconfirmed(Unit &unit, ProcId id) {
  unit.diagnostics
      .report(code::noLabelsFit, unit.program.procs[id].span,
              "what was inferred here is not confirmed")
      .help("write this header in full; if this error stays, it is a fault in sintegrity");
}

/// The copies are new, and the calls of the other processes have changed.
void judgeBodiesAgain(Unit &unit) {
  const Program &program = unit.program;
  kernel::BodyChecker bodies(program, unit.facts);
  const Table<ProcId, bool> wasTyped = unit.facts.typing->typed;
  for (const ProcId id : program.procs.ids())
    if (!program.procs[id].generic && wasTyped[program.original(id)])
      if (const auto malformed = bodies.check(id, [](const SessionFailure &) { return false; });
          malformed && !unit.hasErrors())
        passes::reportMalformed(unit, id, *malformed);
}

/// `signature` runs before `session` has made any instance.
void checkInstanceHeaders(Unit &unit) {
  const Program &program = unit.program;
  const auto declared =
      std::ranges::count_if(program.expansions.declared, [](ProcId id) { return bool(id); });
  passes::checkHeaders(unit, program.procs.since(declared));
  if (unit.execValues)
    passes::checkExec(unit);
}

} // namespace

void adoptSolution(Unit &unit, const Solution &solution) {
  Program &program = unit.program;
  if (const ProcId id = !unit.hasErrors()
                            ? expand::findUnfitting(program, *unit.facts.logic, solution)
                            : ProcId())
    return reportUnconfirmed(unit, id);
  const uint32_t procs = program.procs.size();
  expand::applySolution(program, unit.facts, solution);
  judgeBodiesAgain(unit);
  passes::checkHeaders(unit, program.procs.since(procs));
  if (const ProcId id = !unit.hasErrors() ? findUnjudged(unit) : ProcId())
    reportUnconfirmed(unit, id);
  program.elaborated = !unit.hasErrors();
}

void passes::infer(Unit &unit) {
  const Program &program = unit.program;
  if (!program.isShort || !unit.facts.logic || program.levels.size() == 0)
    return;
  checkInstanceHeaders(unit);
  const infer::Result result =
      infer::inferLabels(program, unit.facts, unit.budget,
                         {unit.bestEffort, unit.diagnostics.capacity(), !unit.verdictOnly});
  for (const infer::Conflict &conflict : result.conflicts)
    reportConflict(unit, conflict);
  if (result.conflictsCut)
    unit.diagnostics.stopLooking();
  for (const infer::GaveUp &past : result.limits)
    unit.diagnostics.report(code::limitExceeded, program.procs[past.root].span, past.limit)
        .label("inference starts here, and gave up: labels may well fit")
        .help("give more processes a full header, and their calls terms, so that less is left to "
              "infer; a 'regrade' after a case helps too, as it stops the copying");
  adoptSolution(unit, result.solution);
}

} // namespace sintegrity
