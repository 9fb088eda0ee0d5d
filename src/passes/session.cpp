// The `session` pass: expands each body, and has the kernel judge its form and its session typing.
#include "passes.h"
#include "sintegrity/errors/session_errors.h"
#include "sintegrity/errors/uncounted_loops.h"
#include "sintegrity/errors/which_branch.h"
#include "sintegrity/expand/expand.h"

namespace sintegrity {

void passes::reportMalformed(Unit &unit, ProcId proc, const Malformed &malformed) {
  reportInternalError(unit,
                      malformed.action ? unit.program.spanOf(malformed.action)
                                       : unit.program.procs[proc].span,
                      fmt::format("the core made from this breaks the invariant '{}'",
                                  invariantNames[size_t(malformed.invariant)]));
}

void passes::session(Unit &unit) {
  const Program &program = unit.program;
  const std::set<ast::ProcId> unexpanded = expand::bodies(unit);
  kernel::BodyChecker bodies(program, unit.facts);
  // A faulty body is followed as far as it goes, in silence: an editor still wants its types.
  Diagnostics silence(0);
  Diagnostics &diagnostics = unit.diagnostics;
  std::map<ActionId, Diagnostic *> errors;
  std::optional<std::pair<ProcId, Malformed>> fault;
  for (const ProcId id : program.procs.ids()) {
    const Proc &proc = program.procs[id];
    const auto report = [&](const SessionFailure &failure) {
      const size_t before = diagnostics.errorCount();
      SessionErrors(unit, proc, proc.faulty ? silence : diagnostics).explain(failure);
      if (diagnostics.errorCount() > before && !diagnostics.full())
        errors[failure.action] = &diagnostics.all().back();
      return !diagnostics.full();
    };
    if (!diagnostics.full())
      inInstance(unit, id, [&] {
        if (const std::optional<Malformed> malformed = bodies.check(id, report);
            malformed && !fault)
          fault.emplace(id, *malformed);
      });
    if (unexpanded.contains(program.originOf(id).definition))
      unit.facts.typing->typed[id] = false;
  }
  // An error of the text may leave a core that is not whole.
  if (fault && !unit.hasErrors())
    reportMalformed(unit, fault->first, fault->second);
  noteFailingBranches(unit, errors);
  blameUncountedLoops(unit, errors);
  checkPolicy(unit);
}

} // namespace sintegrity
