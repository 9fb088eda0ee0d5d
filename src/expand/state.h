#pragma once

#include "sintegrity/ir/program.h"
#include "sintegrity/kernel/type_graph.h"

namespace sintegrity::expand {

/// Numbers the locals of a process from 0, the provided channel. After them come the boxes and the
/// data for the arguments of a call, what was just released, and the data that an action sends or
/// tests. Each member of a family gets one more, as it is first named.
using SlotId = Id<struct Slot>;

/// What a name stands for at one point of one copy.
struct Slot {
  enum Kind : uint8_t {
    Unbound,
    Channel,
    /// A channel that was given up; and one given up before the last `regrade`.
    Gone,
    LeftBehind,
    Plain,
    /// The two states of a cell.
    InHand,
    Boxed,
    /// Of a `for`.
    Counter,
    Data,
    /// What a `declassify` is about to bind. It has the type at which that was released, and as its
    /// value the slot of the channel.
    Released
  };
  Kind kind = Unbound;
  /// For a Channel and a Boxed cell. None where an error has made it unknown.
  TypeId type;
  EnumId members;
  /// The step that made it so. None for the header.
  ast::StepId since;
  Value value;
  /// For Data, and for a cell that holds data. Data that has none is unsettled.
  SortId sort;

  bool isValue() const { return kind == Plain || kind == Data || isCell(); }
  bool isCell() const { return kind == InHand || kind == Boxed; }
  bool isOpen() const { return kind == Channel || kind == Boxed; }
};

/// The slots along one path. Changes are kept on a trail, so that a branch costs no copy.
class SlotTable {
public:
  explicit SlotTable(size_t size) : slots_(size), savedIn_(size) {}

  const Slot &operator[](SlotId id) const { return slots_[id]; }
  IdRange<SlotId> ids() const { return slots_.ids(); }
  void set(SlotId id, const Slot &slot) {
    // Only the first change since a mark need be undone, so a long loop leaves no long trail.
    if (std::exchange(savedIn_[id], epoch_) != epoch_)
      trail_.emplace_back(id, slots_[id]);
    slots_[id] = slot;
  }
  void grow() {
    slots_.add({});
    savedIn_.add(0);
  }
  /// A point that `undoTo` can return to.
  size_t mark() {
    ++epoch_;
    return trail_.size();
  }
  void undoTo(size_t mark) {
    assert(mark <= trail_.size());
    ++epoch_;
    for (; trail_.size() > mark; trail_.pop_back())
      slots_[trail_.back().first] = trail_.back().second;
  }

  /// The step that is being taken, and the values that it has read.
  ast::StepId step;
  std::vector<NamedValue> read;

private:
  Table<SlotId, Slot> slots_;
  std::vector<std::pair<SlotId, Slot>> trail_;
  /// Each mark and each undo starts a new epoch. `savedIn_` has the epoch in which each slot last
  /// went on the trail.
  uint64_t epoch_ = 0;
  Table<SlotId, uint64_t> savedIn_;
};

} // namespace sintegrity::expand
