#include "sintegrity/analysis/unit.h"

namespace sintegrity {

ProcId Unit::firstUnapproved() const {
  Table<ProcId, bool> hasCopy(program.procs.size());
  for (const ProcId id : program.procs.ids())
    hasCopy[program.original(id)] = hasCopy[program.original(id)] || program.original(id) != id;
  for (const ProcId id : program.procs.ids()) {
    const Proc &proc = program.procs[id];
    const auto lacks = [&](Pass pass, ProcId judged) {
      return ran.has(pass) && !facts.approved(judged, {pass});
    };
    // The headers of instances are made after `signature`, and judged on the way to their labels.
    const ast::ProcId definition = program.originOf(proc).definition;
    const bool headerIsDue =
        ran.has(Pass::Infer) || (definition && program.expansions.declared[definition] == id);
    // A generic process has no labels to judge: its copies do.
    const bool insecure = proc.generic ? ran.has(Pass::Infer) && !hasCopy[id]
                                       : (headerIsDue && lacks(Pass::Signature, id)) ||
                                             lacks(Pass::Ifc, id) || lacks(Pass::Sync, id);
    if (insecure || lacks(Pass::Session, id))
      return id;
  }
  return {};
}

} // namespace sintegrity
