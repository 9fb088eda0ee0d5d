#include "suspects.h"

#include "sintegrity/support/text.h"
#include "uses.h"

#include <algorithm>

namespace sintegrity {
namespace {

Table<ProcId, std::set<ProcId>> callersOf(const Program &program) {
  Table<ProcId, std::set<ProcId>> callers(program.procs.size());
  for (const ProcId id : program.writtenProcs)
    for (const ActionId action : program.procs[id].written)
      if (const CallId call = program.actions[action].call)
        callers[program.asWritten(call).callee.id].insert(id);
  return callers;
}

LevelId bottomOf(const Lattice &lattice) {
  const LevelId last(lattice.levels().size() - 1);
  for (const LevelId level : lattice.levels())
    if (!lattice.below(last, level))
      return {};
  return last;
}

/// A channel whose label nothing forces is no part of the policy, so it must cause no leak: if it
/// only speaks it is hidden, and if it only listens it is public. None if it does both.
std::optional<Table<PortId, Port>> interfaceOf(const Executable &code, const Use &use) {
  Table<PortId, Port> ports;
  for (const Parameter &parameter : code.program.procs[use.proc].parameters) {
    Port port{.initialType = parameter.type,
              .label = use.labels[ports.size()],
              .programProvides = ports.size() == 0};
    if (!port.label) {
      const Traffic traffic = trafficOf(code, port);
      const LevelId level = traffic.inputs ? bottomOf(code.lattice) : Lattice::top();
      if (!level || (traffic.inputs && traffic.outputs))
        return std::nullopt;
      port.label = {level, level};
    }
    ports.add(std::move(port));
  }
  return ports;
}

std::string entryFor(const Executable &code, const Use &use, const Table<PortId, Port> &ports) {
  const Program &program = code.program;
  const Proc &proc = program.procs[use.proc];
  std::string entry =
      fmt::format("{}[{}]", program.spell(proc), joined(use.levels, ", ", [&](LevelId level) {
                    return program.spell(program.levels[level]);
                  }));
  for (const PortId port : ports.ids())
    if (const Parameter &parameter = proc.parameters[port.index]; !parameter.label)
      entry += " " + program.spell(parameter.channel) + code.spell(ports[port].label);
  return entry;
}

} // namespace

Suspects findSuspects(const Executable &code, const std::vector<Span> &errors, LevelId observer) {
  const Program &program = code.program;
  const Table<ProcId, std::set<ProcId>> callers = callersOf(program);
  std::vector<ProcId> order;
  Table<ProcId, ProcId> rejected(program.procs.size());
  Table<ProcId, bool> wanted(program.procs.size());
  const auto suspect = [&](ProcId id, ProcId cause) {
    if (wanted[id])
      return;
    wanted[id] = true;
    rejected[id] = cause;
    order.push_back(id);
  };
  for (const ProcId id : program.writtenProcs)
    if (std::ranges::any_of(
            errors, [&](Span error) { return program.procs[id].extent.touches(error.begin); }))
      suspect(id, id);
  for (size_t i = 0; i < order.size(); ++i)
    for (const ProcId caller : callers[order[i]])
      suspect(caller, rejected[order[i]]);

  Uses uses(code, wanted);
  uses.addExec();
  for (const ProcId id : order)
    uses.addEachChoice(id);
  std::multimap<ProcId, const Use *> usesOf;
  for (const Use &use : uses.all())
    usesOf.emplace(use.proc, &use);

  Suspects suspects{{}, uses.complete()};
  for (const ProcId id : order) {
    std::set<Sight> seen;
    if (id == program.asWritten(program.main).callee.id)
      observersOf(code, initialConfiguration(code, 0).ports, observer, seen);
    for (auto [use, end] = usesOf.equal_range(id); use != end; ++use) {
      const auto ports = interfaceOf(code, *use->second);
      // What cannot be run by itself is still searched as a part of its callers.
      suspects.complete &= ports || callers[id].size() > callers[id].count(id);
      if (auto observers =
              ports ? observersOf(code, *ports, observer, seen) : std::vector<LevelId>();
          !observers.empty())
        suspects.list.push_back(
            {entryFor(code, *use->second, *ports), std::move(observers), rejected[id]});
    }
  }
  return suspects;
}

} // namespace sintegrity
