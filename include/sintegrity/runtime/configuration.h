// A running program, as a plain value: copy it, and the copy runs on by itself.
#pragma once

#include "sintegrity/runtime/operations.h"
#include "sintegrity/support/random.h"

#include <memory>

namespace sintegrity {

using EndId = Id<struct End>;
using MessageId = Id<struct Message>;
using ProcessId = Id<struct Process>;
using PortId = Id<struct Port>;
/// One choice of levels for the variables of a theory: the paper's γ.
using InstanceId = Id<struct InstanceTag>;

/// A table whose freed entries are used again, so that a steady run takes steady memory.
template <class Key, class Value> class Pool {
public:
  /// A reused entry is not cleared, so that its vectors keep their memory.
  Key allocate() {
    if (free_.empty())
      return values_.add({});
    const Key id = free_.back();
    free_.pop_back();
    return id;
  }
  Key add(const Value &value) {
    const Key id = allocate();
    values_[id] = value;
    return id;
  }
  void release(Key id) { free_.push_back(id); }
  Value &operator[](Key id) { return values_[id]; }
  const Value &operator[](Key id) const { return values_[id]; }
  size_t live() const { return values_.size() - free_.size(); }
  /// Freed entries too.
  IdRange<Key> ids() const { return values_.ids(); }

private:
  Table<Key, Value> values_;
  std::vector<Key> free_;
};

/// A label or a running level, with all variables replaced. It is unknown where inference failed.
struct Levels {
  LevelId confidentiality;
  LevelId integrity;

  explicit operator bool() const { return confidentiality && integrity; }
  bool operator==(const Levels &) const = default;
};

struct Payload {
  SortId sort;
  std::vector<int64_t> words;
};

struct Message {
  enum Kind : uint8_t { Label, Close, Channel, Data };
  Kind kind = Close;
  Name label;
  EndId carried;
  MessageId next;
  /// The step that sent it, for a diagram to join the two.
  uint32_t sentAt = 0;
  std::shared_ptr<const Payload> payload;
};

/// Messages in flight, oldest first: one for each generation of the channel not yet reached.
struct Queue {
  MessageId first;
  MessageId last;
};

/// One end of a channel. A process holds it, or the environment, or else a message carries it.
struct End {
  /// None once the other end has closed.
  EndId peer;
  Queue inbox;
  Levels label;
  ProcessId process;
  PortId port;
  /// Its process is blocked on it, and so is not scheduled.
  bool awaited = false;
};

struct Process {
  /// None in a freed entry.
  ProcId proc;
  OperationId at;
  InstanceId instance;
  Levels running;
  /// Numbers the processes in order of birth. A tail call keeps it.
  uint32_t serial = 0;
  /// The open channels, by `Operations::slot`. The first is the provided one.
  std::vector<EndId> slots;
  /// For a box, the cell that it holds.
  Name cell;
  /// How far it is into a Compute, and its registers.
  uint32_t pc = 0;
  std::vector<int64_t> frame;
};

/// A channel of the interface.
struct Port {
  std::string name;
  /// The environment's end; none once the channel is closed.
  EndId end;
  /// Its type when it joined, and now.
  TypeId initialType;
  TypeId type;
  Levels label;
  bool programProvides = false;
  /// The channel of the header from which it descends, and how far.
  PortId root;
  uint32_t depth = 0;
  /// How many channels have travelled along it.
  uint32_t children = 0;
  /// A step waits for input here, and the environment had none.
  bool starved = false;
  /// It declassifies, so the environment only closes it.
  bool releases = false;

  /// It brings a data parameter of `--exec`. It has no integrity, since a call never lacks an
  /// argument.
  bool isArgument = false;
  /// It stands in for a `provide` that is left out, and so is no part of the interface.
  bool isHidden = false;
};

/// A process, or else a port that is joined to another.
struct Task {
  ProcessId process;
  PortId relay;
};

struct Configuration {
  Pool<ProcessId, Process> processes;
  Pool<EndId, End> ends;
  Pool<MessageId, Message> messages;
  Table<PortId, Port> ports;
  /// The ends on which the first process has yet to get its data parameters.
  std::vector<EndId> arguments;
  uint64_t steps = 0;
  uint32_t births = 0;

  /// Each task of a round takes one step, in random order, before the next round: that is fair.
  std::vector<Task> round;
  std::vector<Task> nextRound;
  Random random;

  /// No process and no open interface channel is left.
  bool finished() const { return processes.live() == 0 && ends.live() == 0; }
};

} // namespace sintegrity
