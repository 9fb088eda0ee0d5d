#include "sintegrity/runtime/snapshot.h"

#include "sintegrity/runtime/machine.h"

#include <utility>

namespace sintegrity {
namespace {

/// A process with more channels is taken to listen on all: to find out would cost more than it
/// saves.
constexpr size_t mostAskedSlots = 64;
constexpr size_t floodingQueue = 3;

/// Numbers the ends in the order in which a walk from the port meets them.
class SnapshotWriter {
public:
  SnapshotWriter(const Configuration &state, ChannelUsage &usage, const Withheld &withheld)
      : state_(state), usage_(usage), withheld_(withheld), numbers_(state.ends.ids().size()),
        unheard_(state.ends.ids().size()), written_(state.processes.ids().size()) {}

  Snapshot from(IdRange<PortId> ports) {
    for (const PortId port : ports)
      write(state_.ports[port].end);
    for (size_t i = 0; i < met_.size(); ++i) {
      const EndId id = met_[i];
      const End &end = state_.ends[id];
      shot_.text += char32_t(EndId::none);
      writePeer(end.peer);
      if (end.port) {
        shot_.text.append({EndId::none - 1, state_.ports[end.port].type.index,
                           char32_t(state_.ports[end.port].programProvides)});
        shot_.ports.push_back(end.port);
      } else if (end.process && !written_[end.process]) {
        written_[end.process] = true;
        write(end.process);
      }
      if (!unheard_[id])
        writeInbox(id);
    }
    return std::move(shot_);
  }

private:
  void write(EndId end) {
    if (end && numbers_[end] == 0) {
      met_.push_back(end);
      numbers_[end] = met_.size();
    }
    shot_.text += char32_t(end ? numbers_[end] : 0);
  }

  /// For an end that a message carries, also writes the end in whose inbox that message lies.
  void writePeer(EndId end) {
    while (end && numbers_[end] == 0 && !state_.ends[end].process && !state_.ends[end].port) {
      if (carriers_.size() == 0)
        carriers_ = carriers(state_);
      write(std::exchange(end, carriers_[end]));
    }
    write(end);
  }

  /// Whether a process waits, perhaps through others, for an input that will never come.
  bool isStalled(ProcessId id) const {
    while (id && !withheld_.empty()) {
      const End *awaited = awaitedEnd(usage_.code(), state_, id);
      if (!awaited || awaited->inbox.first)
        return false;
      const End &source = state_.ends[awaited->peer];
      if (source.port)
        return withheld_.contains(state_.ports[source.port].name);
      id = source.process;
    }
    return false;
  }

  void write(ProcessId id) {
    const Process &process = state_.processes[id];
    if (isStalled(id)) {
      shot_.text += char32_t(EndId::none - 3);
      for (const EndId end : process.slots)
        if (end)
          unheard_[end] = true;
      return;
    }
    shot_.text.append({EndId::none - 2, process.at.index});
    writeData(process);
    for (uint32_t slot = 0; slot < process.slots.size(); ++slot) {
      const EndId end = process.slots[slot];
      if (end && process.slots.size() <= mostAskedSlots)
        unheard_[end] = !usage_.mayHear(usage_.code().placeOf(process), slot);
      write(end && unheard_[end] && numbers_[end] == 0 ? EndId() : end);
    }
  }

  void write(std::span<const int64_t> words) {
    for (const int64_t word : words)
      shot_.text.append({char32_t(word), char32_t(uint64_t(word) >> 32U)});
  }

  void write(const Message &message) {
    shot_.text.append({char32_t(message.kind), message.label.index});
    write(message.carried);
    if (message.kind == Message::Data)
      write(message.payload->words);
  }

  /// Only the data that is still read, unless the process is in the middle of its code.
  void writeData(const Process &process) {
    if (process.frame.empty())
      return;
    for (const EndId end : state_.arguments)
      write(end);
    shot_.text += char32_t(process.pc);
    if (process.pc > 0)
      return write(process.frame);
    const Executable &code = usage_.code();
    for (const RegisterId id : code.liveData(process.proc, code.placeOf(process)))
      write(code.wordsOf(process, id));
  }

  void writeInbox(EndId id) {
    const End &end = state_.ends[id];
    if (end.process && end.inbox.first && end.inbox.first != end.inbox.last)
      shot_.congested.push_back(id);
    size_t length = 0;
    for (MessageId next = end.inbox.first; next; next = state_.messages[next].next) {
      if (++length == floodingQueue && end.process && !shot_.flooded)
        shot_.flooded = id;
      write(state_.messages[next]);
    }
  }

  const Configuration &state_;
  ChannelUsage &usage_;
  const Withheld &withheld_;
  Table<EndId, uint32_t> numbers_;
  Table<EndId, bool> unheard_;
  Table<ProcessId, bool> written_;
  Table<EndId, EndId> carriers_;
  std::vector<EndId> met_;
  Snapshot shot_;
};

} // namespace

Snapshot snapshot(const Configuration &state, IdRange<PortId> ports, ChannelUsage &usage,
                  const Withheld &withheld) {
  return SnapshotWriter(state, usage, withheld).from(ports);
}

Table<EndId, EndId> carriers(const Configuration &state) {
  Table<EndId, EndId> table(state.ends.ids().size());
  for (const EndId end : state.ends.ids())
    for (MessageId id = state.ends[end].inbox.first; id; id = state.messages[id].next)
      if (const EndId carried = state.messages[id].carried)
        table[carried] = end;
  return table;
}

} // namespace sintegrity
