#include "data_facts.h"

namespace sintegrity::ide {

std::map<uint32_t, std::set<std::string>> dataByOffset(const Unit &unit) {
  const Program &program = unit.program;
  const std::optional<Flow> &flow = unit.facts.flow;
  std::multimap<ProcId, ProcId> labelled;
  for (const ProcId id : program.procs.ids())
    if (flow && flow->known[id] && !program.procs[id].datums.empty())
      labelled.emplace(program.original(id), id);

  std::map<uint32_t, std::set<std::string>> found;
  // `level` gives it in one copy of the process.
  const auto add = [&](uint32_t offset, SortId sort, ProcId proc, const auto &level) {
    const std::string spelling = program.data.sorts.spell(sort);
    auto [copy, end] = labelled.equal_range(proc);
    if (copy == end)
      found[offset].insert(spelling);
    for (; copy != end; ++copy) {
      const Security security = level(copy->second);
      found[offset].insert(security
                               ? spelling + "[" + unit.facts.logic->securities.spell(security) + "]"
                               : spelling);
    }
  };
  for (const Probe &probe : program.origins.probes)
    add(probe.offset, probe.sort, probe.proc, [&](ProcId copy) {
      Security sum;
      for (const DataSource &source : program.data.sources.slice(probe.sources)) {
        const Security part =
            flow->level(copy, program.procs[copy].actions[probe.position], source);
        sum = sum ? unit.facts.logic->in(program.procs[copy].theory.id)->join(sum, part) : part;
      }
      return sum;
    });
  for (const ProcId id : program.procs.ids()) {
    const Proc &proc = program.procs[id];
    const auto addDatum = [&](DatumId datum) {
      if (datum && program.data.datums[datum].variable && program.original(id) == id)
        add(program.data.datums[datum].span.begin, program.data.datums[datum].sort, id,
            [&](ProcId copy) { return flow->level(copy, datum); });
    };
    for (const DataParameter &parameter : proc.data)
      addDatum(parameter.type ? parameter.datum : DatumId());
    for (const Action &action : program.actions.slice(proc.actions))
      addDatum(action.kind == Action::Input ? program.dataOf(action).defines[0] : DatumId());
  }
  return found;
}

} // namespace sintegrity::ide
