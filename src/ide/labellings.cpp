#include "labellings.h"

#include <algorithm>

namespace sintegrity::ide {

Table<ProcId, std::vector<Labelling>> labellingsIn(const Unit &unit) {
  const Program &program = unit.program;
  Table<ProcId, std::vector<Labelling>> table(program.writtenProcs.size());
  std::map<std::tuple<ProcId, TheoryId, std::vector<std::string>>, size_t> known;
  std::map<ProcId, size_t> ofCopy;
  for (const ProcId id : program.procs.since(program.writtenProcs.last)) {
    const Proc &copy = program.procs[id];
    if (!copy.origin || copy.enclosing)
      continue;
    const Securities &securities = unit.facts.logic->securities;
    Labelling labelling;
    for (size_t slot = 0; slot < copy.slots(); ++slot) {
      const Grade grade = securities.of(copy.label(slot));
      labelling.labels.push_back(securities.spell(grade));
      if (!securities[grade.confidentiality].variables.empty() ||
          !securities[grade.integrity].variables.empty())
        labelling.theory = copy.theory.id;
    }
    const auto [entry, fresh] = known.try_emplace({copy.origin, labelling.theory, labelling.labels},
                                                  table[copy.origin].size());
    if (fresh)
      table[copy.origin].push_back(std::move(labelling));
    ofCopy[id] = entry->second;
  }
  const auto addSite = [&](ProcId caller, CallId id) {
    const Call &call = program.calls[id];
    if (const auto copy = ofCopy.find(call.callee.id); copy != ofCopy.end())
      table[program.procs[copy->first].origin][copy->second].sites.push_back({caller, call.span});
  };
  if (program.main)
    addSite({}, program.main);
  for (const ProcId id : program.procs.ids())
    for (const ActionId action : program.procs[id].actions)
      if (const CallId call = program.actions[action].call)
        addSite(program.writtenProc(id), call);
  return table;
}

std::vector<Edit> fillIn(const Program &program, const Proc &proc, const Labelling &labelling) {
  std::vector<Edit> edits;
  if (labelling.theory && !proc.theory.name)
    edits.push_back({{proc.span.end, proc.span.end},
                     "[" + program.spell(program.theories[labelling.theory]) + "]"});
  for (size_t slot = 0; slot < proc.slots(); ++slot)
    if (const Label &label = proc.label(slot); !label)
      edits.push_back(
          {label.span, (slot + 1 == proc.slots() ? " at " : "") + labelling.labels[slot]});
  return edits;
}

} // namespace sintegrity::ide
