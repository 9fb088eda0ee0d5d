#pragma once

#include "graph.h"

namespace sintegrity::expand {

/// Writes the data of a graph's actions. It gives each slot the datum that it has on the path.
class DataEmitter {
public:
  DataEmitter(Program &program, const Graph &graph)
      : program_(program), data_(program.data), graph_(graph) {}

  /// Binds the parameters of a process, which lie in these slots.
  void enter(Proc &proc, const std::vector<DataSlot> &slots);

  /// For the action that `proc` is about to get, at `position` in its body.
  Id<DataAction> emit(const Node &node, ProcId proc, uint32_t position);

  /// What a Jump brings to a Merge, and the Merge that all its Jumps lead to.
  std::vector<DatumId> carriedTo(const Node &merge) const;
  Id<DataAction> merge(const Node &merge, const std::vector<std::vector<DatumId>> &carried,
                       uint32_t fromIf);

  size_t mark() const { return trail_.size(); }
  void undoTo(size_t mark);

private:
  DatumId datumIn(SlotId slot) const;
  DatumId define(const DataSlot &slot, IdRange<DataSourceId> sources);
  void bind(SlotId slot, DatumId datum);
  IdRange<DataSourceId> sourcesOf(const DataSlot &slot);

  Program &program_;
  Data &data_;
  const Graph &graph_;
  Table<SlotId, DatumId> scope_;
  std::vector<std::pair<SlotId, DatumId>> trail_;
};

} // namespace sintegrity::expand
