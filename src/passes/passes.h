#pragma once

#include "sintegrity/analysis/unit.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/kernel/kernel.h"

namespace sintegrity::passes {

void parse(Unit &unit);
void lower(Unit &unit);
void lattice(Unit &unit);
void noRegrading(Unit &unit);
void signature(Unit &unit);
void unfold(Unit &unit);
void session(Unit &unit);
void infer(Unit &unit);
void ifc(Unit &unit);
void sync(Unit &unit);

/// Runs a check of one process. If that is an instance, each new error says which.
template <class Check> void inInstance(Unit &unit, ProcId proc, const Check &check) {
  std::deque<Diagnostic> &all = unit.diagnostics.all();
  const size_t before = all.size();
  check();
  for (size_t i = before; i < all.size(); ++i)
    noteInstance(all[i], unit.program, proc);
}

/// Checks that the levels of `exec` satisfy the theory of its process.
void checkExec(Unit &unit);

/// Checks Σ₃ for those of these headers that are full.
void checkHeaders(Unit &unit, IdRange<ProcId> procs);

void reportInternalError(Unit &unit, Span span, const std::string &what);
/// The sorts of the release policy.
void checkPolicy(Unit &unit);
void reportMalformed(Unit &unit, ProcId proc, const Malformed &malformed);

/// Warns of each channel of the interface that asks the environment to break ⊕R₂ or &L₂.
void checkPartners(Unit &unit);

/// Those of the kernel, with an error if it met its limit.
std::vector<ProcId> judgeableProcs(Unit &unit);

} // namespace sintegrity::passes
