#include "sintegrity/analysis/data_flow.h"

namespace sintegrity {

Security Flow::level(ProcId proc, ActionId action, const DataSource &source) const {
  const Action &own = program->actions[action];
  switch (source.kind) {
  case DataSource::Made: return level(proc, source.datum);
  case DataSource::Running: return before[action].confidentiality;
  default: return broughtOn(own, label[own.channel]);
  }
}

bool enterData(Flow &flow, const Securities &securities, ProcId id) {
  const Proc &proc = flow.program->procs[id];
  flow.levels[id].resize(proc.datums.size());
  bool known = true;
  for (const DataParameter &parameter : proc.data)
    known = known && parameter.datum &&
            (flow.levels[id][proc.datums.position(parameter.datum)] =
                 securities.of(parameter.label.confidentiality));
  return known;
}

bool followData(Flow &flow, Entailment &theory, ProcId proc, ActionId id, Grade &running) {
  const Program &program = *flow.program;
  const Action &action = program.actions[id];
  bool known = true;
  for (const DatumId datum : program.dataOf(action).defines) {
    const std::span<const DataSource> sources =
        program.data.sources.slice(program.data.datums[datum].sources);
    assert(!sources.empty() && "even a constant is made at the running level");
    Security level = flow.level(proc, id, sources.front());
    for (const DataSource &source : sources.subspan(1))
      level = theory.join(level, flow.level(proc, id, source));
    known &= bool(flow.levels[proc][program.procs[proc].datums.position(datum)] = level);
  }
  if (action.kind == Action::If)
    for (const Ref<DatumId> &condition : program.operandsOf(action))
      running.confidentiality =
          theory.join(running.confidentiality, flow.level(proc, condition.id));
  return known;
}

} // namespace sintegrity
