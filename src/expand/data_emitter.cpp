#include "data_emitter.h"

#include <set>

namespace sintegrity::expand {

DatumId DataEmitter::datumIn(SlotId slot) const {
  assert(scope_.ids().contains(slot) && scope_[slot] && "data is bound before it is read");
  return scope_[slot];
}

void DataEmitter::bind(SlotId slot, DatumId datum) {
  if (slot.index >= scope_.size())
    scope_.extend(slot.index + 1 - scope_.size());
  trail_.emplace_back(slot, std::exchange(scope_[slot], datum));
}

void DataEmitter::undoTo(size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back())
    scope_[trail_.back().first] = trail_.back().second;
}

DatumId DataEmitter::define(const DataSlot &slot, IdRange<DataSourceId> sources) {
  return data_.datums.add({slot, slot.sort, slot.address, slot.variable, sources});
}

void DataEmitter::enter(Proc &proc, const std::vector<DataSlot> &slots) {
  assert(slots.size() == proc.data.size());
  undoTo(0);
  for (size_t i = 0; i < slots.size(); ++i)
    bind(slots[i].slot, proc.data[i].datum = define(slots[i], {}));
}

IdRange<DataSourceId> DataEmitter::sourcesOf(const DataSlot &slot) {
  const uint32_t first = data_.sources.size();
  for (const DataSlot::Input &input : slot.inputs)
    data_.sources.add(input.slot ? DataSource{DataSource::Made, datumIn(input.slot), input.trail}
                                 : DataSource{DataSource::Running, {}, input.trail});
  return data_.sources.since(first);
}

Id<DataAction> DataEmitter::emit(const Node &node, ProcId proc, uint32_t position) {
  const NodeData &own = graph_.dataOf(node);
  for (const DataSlot &probe : own.probes)
    program_.origins.probes.push_back(
        {probe.span.begin, probe.sort, proc, position, sourcesOf(probe)});
  if (own.operands.empty() && own.outputs.empty() && !own.code)
    return Id<DataAction>(0);

  const uint32_t operands = data_.operands.size();
  for (const DataSlot &operand : own.operands)
    data_.operands.add({operand, datumIn(operand.slot)});
  const uint32_t datums = data_.datums.size();
  for (const DataSlot &output : own.outputs) {
    IdRange<DataSourceId> sources = sourcesOf(output);
    if (node.kind == Action::Input)
      sources.last = data_.sources.add({DataSource::Channel}).index + 1;
    define(output, sources);
  }
  // Only now, since each output is made from the slots as they were.
  for (size_t i = 0; i < own.outputs.size(); ++i)
    bind(own.outputs[i].slot, DatumId(datums + i));
  return data_.actions.add({data_.operands.since(operands), data_.datums.since(datums), own.code});
}

std::vector<DatumId> DataEmitter::carriedTo(const Node &merge) const {
  std::vector<DatumId> datums;
  for (const DataSlot &live : graph_.dataOf(merge).operands)
    datums.push_back(datumIn(live.slot));
  return datums;
}

/// A variable that the ways bind differently gets a new datum, made from each of theirs.
Id<DataAction> DataEmitter::merge(const Node &merge,
                                  const std::vector<std::vector<DatumId>> &carried,
                                  uint32_t fromIf) {
  const std::vector<DataSlot> &live = graph_.dataOf(merge).operands;
  const uint32_t datums = data_.datums.size();
  for (size_t i = 0; i < live.size(); ++i) {
    std::set<DatumId> ways;
    for (const std::vector<DatumId> &way : carried)
      ways.insert(way[i]);
    if (ways.size() == 1) {
      bind(live[i].slot, *ways.begin());
      continue;
    }
    const uint32_t first = data_.sources.size();
    for (const DatumId way : ways)
      data_.sources.add({DataSource::Made, way, {}});
    bind(live[i].slot, define(live[i], data_.sources.since(first)));
  }
  return data_.actions.add({.defines = data_.datums.since(datums), .fromIf = fromIf});
}

} // namespace sintegrity::expand
