// The machine keeps no types. This infers them: a process's from `session`'s table at its next
// action, a port's from the interface, and a carried channel's from the queue that it lies in.
#include "sintegrity/runtime/verifier.h"

#include "sintegrity/ir/printer.h"
#include "sintegrity/support/disjoint_sets.h"

#include <algorithm>

namespace sintegrity {
namespace {

class TypeFinder {
public:
  TypeFinder(const Executable &code, const Configuration &state)
      : code_(code), state_(state), ends_(state.ends.ids().size()),
        groups_(state.ends.ids().size()) {}

  const std::string &fault() const { return fault_; }

  /// The rule `proc`.
  void proc(ProcessId id, const Context &context) {
    const Process &process = state_.processes[id];
    const Action &action = code_.actionOf(process);
    subject_ = [&] {
      return fmt::format("the process {}@{} at '{}'",
                         code_.program.spell(code_.program.procs[process.proc]), process.serial,
                         spell(code_.program, action));
    };
    const Flow &flow = *code_.unit.facts.flow;
    const auto held = std::count_if(process.slots.begin(), process.slots.end(),
                                    [](EndId end) { return bool(end); });
    require(held == std::ssize(context), "does not hold the channels that its body needs");
    for (const auto &[channel, type] : context) {
      const EndId end = code_.operations.slot(channel) < process.slots.size()
                            ? process.slots[code_.operations.slot(channel)]
                            : EndId();
      if (!require(end && state_.ends[end].process == id, "lacks a channel that its body needs"))
        return;
      hold(end, type, code_.operations.slot(channel) == 0, process.slots[0]);
      const Levels label = state_.ends[end].label;
      if (!labelled_)
        continue;
      require(label == code_.evaluate(flow.label[channel], process.proc, process.instance),
              "holds a channel whose label is not the one that its body assumes");
      require(wellFormed(label), "holds a channel whose integrity is above its confidentiality");
      require(code_.below(label, labelOf(process.slots[0])),
              "uses a channel above the one it provides");
      if (channel == action.channel && action.sends())
        require(code_.below(process.running, label), "sends below its running level");
    }
    if (!labelled_)
      return;
    require(process.running ==
                code_.evaluate(flow.before[code_.placeOf(process)], process.proc, process.instance),
            "is not at the running level that its body assumes");
    require(wellFormed(process.running), "runs with its integrity above its confidentiality");
    require(code_.lattice.below(process.running.integrity, labelOf(process.slots[0]).integrity),
            "runs above the integrity of the channel that it provides");
  }

  void port(const Port &port) {
    subject_ = [&] { return fmt::format("the interface channel '{}'", port.name); };
    hold(port.end, port.type, !port.programProvides, port.end);
    require(labelOf(port.end) == port.label, "has changed its label");
  }

  /// The rules `msg` and `comp`: each channel has two ends, which agree once each has read its
  /// messages, and no channel closes a cycle.
  void channels() {
    subject_ = [] { return std::string("a channel"); };
    for (size_t i = 0; i < held_.size() && fault_.empty(); ++i)
      readInbox(held_[i]);
    require(held_.size() == state_.ends.live(), "has an end that nothing holds");
    for (const EndId id : held_) {
      const EndId peer = state_.ends[id].peer;
      if (!fault_.empty() ||
          !require(bool(peer) == bool(ends_[id].type), "is closed at one end only") || !peer)
        continue;
      if (require(state_.ends[peer].peer == id && ends_[peer].type &&
                      ends_[peer].provides != ends_[id].provides,
                  "does not join one provider to one client"))
        require(code_.types.equal(ends_[id].type, ends_[peer].type), "has two types");
      require(!labelled_ || labelOf(id) == labelOf(peer), "has two labels");
      if (ends_[id].provides)
        require(groups_.unite(id.index, peer.index),
                "closes a cycle, so the configuration is not a tree");
    }
  }

private:
  struct Typed {
    bool held = false;
    bool provides = false;
    /// None after `close`.
    TypeId type;
  };

  bool require(bool holds, std::string_view otherwise) {
    if (!holds && fault_.empty())
      fault_ = fmt::format("{} {}", subject_(), otherwise);
    return holds;
  }

  Levels labelOf(EndId end) const { return state_.ends[end].label; }
  bool wellFormed(Levels levels) const {
    return code_.lattice.below(levels.integrity, levels.confidentiality);
  }

  /// Ends that one holder has are one node of the tree.
  void hold(EndId end, TypeId type, bool provides, EndId sibling) {
    if (!require(!ends_[end].held, "shares a channel's end"))
      return;
    ends_[end] = {true, provides, type};
    held_.push_back(end);
    groups_.unite(end.index, sibling.index);
  }

  /// Message typing: ⊕R and &L for a label, ⊗R and ⊸L for a channel, 1R for `close`.
  void readInbox(EndId id) {
    TypeId &type = ends_[id].type;
    for (MessageId next = state_.ends[id].inbox.first; next; next = state_.messages[next].next) {
      const Message &message = state_.messages[next];
      if (!require(type && providerSends(code_.types.shape(type)) != ends_[id].provides,
                   "carries a message out of turn"))
        return;
      const Type &shape = code_.types.shape(type);
      const TypeId after = code_.types.after(shape, message.label);
      const bool fits =
          message.kind == Message::Label ? shape.isChoice() && after
          : message.kind == Message::Data
              ? shape.data && code_.program.data.types[shape.data].sort == message.payload->sort
          : message.kind == Message::Channel ? shape.carriesChannel()
                                             : shape.kind == Type::One;
      if (!require(fits, "carries a message that its type does not allow"))
        return;
      if (message.kind == Message::Channel) {
        hold(message.carried, shape.payload, false, id);
        require(!labelled_ || labelOf(message.carried) == labelOf(id),
                "carries a channel of another label");
      }
      type = after;
    }
  }

  const Executable &code_;
  const Configuration &state_;
  /// Where inference failed, only the protocols can be verified.
  bool labelled_ = code_.unit.diagnostics.errorCount(Pass::Infer) == 0;
  Table<EndId, Typed> ends_;
  std::vector<EndId> held_;
  DisjointSets groups_;
  std::function<std::string()> subject_;
  std::string fault_;
};

} // namespace

std::string Verifier::fault(const Configuration &configuration) {
  // The first process has not started yet.
  if (!configuration.arguments.empty())
    return "";
  TypeFinder finder(code_, configuration);
  for (const ProcessId id : configuration.processes.ids()) {
    const Process &process = configuration.processes[id];
    if (!process.proc)
      continue;
    Context &context = contexts_[code_.placeOf(process)];
    if (context.empty())
      context = contextAt(code_.program, code_.unit.facts, code_.program.procs[process.proc],
                          code_.placeOf(process));
    finder.proc(id, context);
  }
  for (const Port &port : configuration.ports)
    if (port.end)
      finder.port(port);
  finder.channels();
  return finder.fault();
}

} // namespace sintegrity
