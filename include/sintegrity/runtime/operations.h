// The one form in which a program runs: its actions, with all that they name resolved.
#pragma once

#include "sintegrity/analysis/unit.h"
#include "sintegrity/core/execution.h"

namespace sintegrity {

using OperationId = Id<struct Operation>;

/// Data that an operation reads from the frame, or writes to one.
struct DataMove {
  uint32_t from = 0;
  uint32_t to = 0;
  uint32_t words = 1;
  /// What is sent or passed wraps round this, with a warning.
  const DataType *type = nullptr;
  Wrap warning{};
};

struct Destination {
  Name label;
  OperationId next;
};

/// One action of one branch, merged or not. A Jump and its Merge are no operations.
struct Operation {
  Action::Kind kind = Action::Stop;
  /// A call whose channel is at once forwarded, however that was spelt.
  bool isTailCall = false;
  /// The data that it sends is a tag.
  bool onChoice = false;
  /// The ways of an `if` meet before it, at the join of their running levels.
  bool followsMerge = false;
  /// Where the process keeps the channel acted on, the one given, and the one bound.
  uint32_t slot = 0;
  uint32_t givenSlot = 0;
  uint32_t boundSlot = 0;
  /// Where a Release leaves its value.
  uint32_t result = 0;
  Name tag;
  /// Of the message that it sends, if that has its own.
  LevelId level;
  /// For an If, `next` is taken if the condition holds.
  OperationId next;
  OperationId otherwise;
  OperationId callee;
  IdRange<Id<Destination>> destinations;
  IdRange<Id<uint32_t>> argumentSlots;
  IdRange<Id<DataMove>> moves;
  std::span<const LinkedInstruction> code;
  Cursor source;

  bool receives() const { return Action::kinds[kind].effect == Action::Receives; }
};

/// The operations that `exec` can reach. The first is where it starts.
class Operations {
public:
  explicit Operations(const Unit &unit);

  const Operation &operator[](OperationId id) const { return all_[id]; }
  IdRange<OperationId> ids() const { return all_.ids(); }
  /// Where a process keeps a channel: each binding on a path takes the next slot.
  uint32_t slot(ChannelId channel) const { return slots_[channel]; }
  const FrameLayout &layoutOf(const Proc &proc) const { return layouts_[proc.registers.index]; }
  /// A Switch takes its first branch for a label that it lacks.
  OperationId branch(const Operation &fork, Name label) const;
  std::span<const Destination> destinationsOf(const Operation &fork) const {
    return destinations_.slice(fork.destinations);
  }
  /// What may come next in the same body, once for each way there.
  std::vector<OperationId> successorsOf(const Operation &operation) const;
  std::span<const uint32_t> argumentsOf(const Operation &call) const {
    return argumentSlots_.slice(call.argumentSlots);
  }
  std::span<const DataMove> movesOf(const Operation &operation) const {
    return moves_.slice(operation.moves);
  }
  /// The label that a word of data stands for, on a choice whose labels are `bool` or a range.
  Name labelFor(const DataType &type, int64_t word) const;

private:
  class Resolver;

  const Program &program_;
  Table<OperationId, Operation> all_;
  Table<ChannelId, uint32_t> slots_;
  /// Those of one fork are ordered by label.
  Table<Id<Destination>, Destination> destinations_;
  Table<Id<uint32_t>, uint32_t> argumentSlots_;
  Table<Id<DataMove>, DataMove> moves_;
  std::vector<FrameLayout> layouts_;
  /// Operations point into it, so the copies of this object share it.
  std::shared_ptr<std::unordered_map<uint64_t, std::vector<LinkedInstruction>>> code_;
};

} // namespace sintegrity
