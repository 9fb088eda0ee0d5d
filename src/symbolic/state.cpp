#include "state.h"

namespace sintegrity::symbolic {
namespace {

/// New ids, in the order in which the old ones are first asked for.
template <class Key> class Renumbering {
public:
  explicit Renumbering(size_t size) : ids_(size) {}

  void apply(Key &id) {
    if (id && !ids_[id]) {
      ids_[id] = Key(order.size());
      order.push_back(id);
    }
    id = id ? ids_[id] : id;
  }
  /// None if it was never asked for.
  Key operator[](Key id) const { return id ? ids_[id] : id; }

  std::vector<Key> order;

private:
  Table<Key, Key> ids_;
};

/// The slots past the last open channel differ by the way that led here.
void dropDeadParts(const Executable &code, State::Process &process) {
  while (!process.slots.back())
    process.slots.pop_back();
  Frame live(process.frame.size());
  for (const RegisterId id : code.liveData(process.proc, code.operations[process.at].source.action))
    live[id.index] = process.frame[id.index];
  process.frame = std::move(live);
}

} // namespace

void State::normalize(const Executable &code) {
  Renumbering<EndId> endIds(ends.size());
  Renumbering<ProcessId> processIds(processes.size());
  Table<EndId, End> newEnds;
  Table<ProcessId, Process> newProcesses;
  for (Port &port : ports)
    endIds.apply(port.end);
  while (newEnds.size() < endIds.order.size()) {
    End end = std::move(ends[endIds.order[newEnds.size()]]);
    endIds.apply(end.peer);
    for (Message &message : end.inbox)
      endIds.apply(message.carried);
    processIds.apply(end.process);
    if (newProcesses.size() < processIds.order.size()) {
      Process &process =
          newProcesses[newProcesses.add(std::move(processes[processIds.order.back()]))];
      dropDeadParts(code, process);
      for (EndId &slot : process.slots)
        endIds.apply(slot);
    }
    newEnds.add(std::move(end));
  }
  running = processIds[running];
  ends = std::move(newEnds);
  processes = std::move(newProcesses);
}

std::vector<uint32_t> State::shape() const {
  std::vector<uint32_t> key{ports.size(), ends.size()};
  for (const Port &port : ports)
    key.insert(key.end(),
               {port.channel.index, port.end.index, port.type.index, port.taken, port.children});
  for (const End &end : ends) {
    key.insert(key.end(), {end.peer.index, end.process.index, uint32_t(end.inbox.size())});
    for (const Message &message : end.inbox)
      key.insert(key.end(),
                 {message.kind, message.carried.index, uint32_t(message.content.size())});
  }
  for (const Process &process : processes) {
    key.insert(key.end(),
               {process.at.index, uint32_t(process.repeats), uint32_t(process.slots.size())});
    for (const EndId slot : process.slots)
      key.push_back(slot.index);
  }
  return key;
}

std::vector<uint32_t> State::fingerprint() const {
  std::vector<uint32_t> key = shape();
  for (const End &end : ends)
    for (const Message &message : end.inbox)
      message.content.fingerprint(key);
  for (const Process &process : processes)
    for (const Content &content : process.frame)
      content.fingerprint(key);
  return key;
}

void State::absorb(Terms &terms, const State &other, Term isOwn) {
  terms.meter.spend(size());
  const auto merge = [&](Content &own, const Content &others) {
    own = Content::choice(terms, isOwn, own, others);
  };
  for (const PortId id : ports.ids())
    ports[id].sent = terms.choice(isOwn, ports[id].sent, other.ports[id].sent);
  for (const EndId id : ends.ids())
    for (size_t i = 0; i < ends[id].inbox.size(); ++i)
      merge(ends[id].inbox[i].content, other.ends[id].inbox[i].content);
  for (const ProcessId id : processes.ids()) {
    for (size_t i = 0; i < processes[id].frame.size(); ++i)
      merge(processes[id].frame[i], other.processes[id].frame[i]);
    processes[id].calls = std::max(processes[id].calls, other.processes[id].calls);
  }
  calls = std::max(calls, other.calls);
  earlier = nullptr;
}

size_t State::size() const {
  size_t total = 8 + ports.size();
  for (const End &end : ends)
    total += 2 + end.inbox.size();
  for (const Process &process : processes)
    total += 8 + process.frame.size();
  return total;
}

} // namespace sintegrity::symbolic
