#include "sintegrity/kernel/data_flow.h"

namespace sintegrity {

Security Flow::messageLevel(ActionId action) const {
  const auto own = ownLevels.find(action);
  return own != ownLevels.end() ? own->second
                                : label[core->actions[action].channel].confidentiality;
}

Security Flow::level(ActionId action, const DataSource &source) const {
  const Action &own = core->actions[action];
  switch (source.kind) {
  case DataSource::Made: return levels[source.datum];
  case DataSource::Running: return before[action].confidentiality;
  default: return own.kind == Action::Release ? label[own.channel].integrity : messageLevel(action);
  }
}

bool enterData(Flow &flow, const Securities &securities, ProcId id) {
  const Proc &proc = flow.core->procs[id];
  const IdRange<DatumId> datums = flow.data->datumsOf(id);
  bool known = datums.size() >= proc.data.size();
  for (size_t i = 0; known && i < proc.data.size(); ++i)
    known = bool(flow.levels[datums[i]] = securities.of(proc.data[i].label.confidentiality));
  return known;
}

bool followData(Flow &flow, Entailment &theory, ActionId id, Grade &running) {
  bool known = true;
  for (const DatumId datum : flow.data->definedBy(id)) {
    const std::span<const DataSource> sources = flow.data->sourcesOf(datum);
    assert(!sources.empty() && "even a constant is made at the running level");
    Security level = flow.level(id, sources.front());
    for (const DataSource &source : sources.subspan(1))
      level = theory.join(level, flow.level(id, source));
    known &= bool(flow.levels[datum] = level);
  }
  if (flow.core->actions[id].tests())
    for (const DatumId condition : flow.data->operandsOf(id))
      running.confidentiality = theory.join(running.confidentiality, flow.levels[condition]);
  return known;
}

} // namespace sintegrity
