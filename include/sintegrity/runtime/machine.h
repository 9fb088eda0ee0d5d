#pragma once

#include "sintegrity/runtime/interface.h"

namespace sintegrity {

/// The other side of the interface.
class Environment {
public:
  virtual ~Environment() = default;
  /// What it would send next on a port, where it is its turn; none if it stays silent.
  virtual std::optional<Message> offer(PortId id, const Port &port) = 0;
  /// A message has crossed the interface, in or out.
  virtual void crossed(PortId id, const Port &port, const Message &message, bool inward) = 0;

  /// Where data has wrapped.
  std::set<Wrap> wraps;
};

/// What one step did.
struct Step {
  uint32_t number = 0;
  /// It has no action if the step relays an input from one port to another.
  Cursor at;
  ProcId proc;
  /// For a step of a box, the cell that it holds.
  Name cell;
  uint32_t serial = 0;
  Levels before;
  Levels after;
  /// What it sent or received.
  std::optional<Message> message;
  /// What a Compute has bound, whether an If held, or which parameter `--exec` was given.
  std::string outcome;
  /// For a call that is no tail call, the new process.
  uint32_t childSerial = 0;
  Levels childStart;

  bool regrades(const Lattice &lattice) const {
    return before && after && !lattice.below(before.confidentiality, after.confidentiality);
  }
};

struct Crossing {
  uint32_t step;
  uint32_t sentAt;
  PortId port;
  Said said;
  bool inward;
  /// The environment sent it by itself, on a channel that declassifies.
  bool automatic = false;
};

struct History {
  std::vector<Step> steps;
  std::vector<Crossing> crossings;
};

/// The configuration in which `exec` starts.
Configuration initialConfiguration(const Executable &code, uint64_t seed);
/// The end on which a process receives next. Null if its next action is no receive.
const End *awaitedEnd(const Executable &code, const Configuration &state, ProcessId id);

bool hasStopped(const Executable &code, const Process &process);

/// The paper's asynchronous dynamics, acting on one configuration.
class Machine {
public:
  /// Each step is added to `history`, if given.
  Machine(const Executable &code, Configuration &configuration, Environment &environment,
          History *history = nullptr)
      : code_(code), state_(configuration), environment_(environment), history_(history) {}

  /// Takes the next step of a fair schedule. False if none is possible without more input.
  bool step();
  /// Whether `step` would take one.
  bool canStep();
  /// Takes one task's step, unless it is blocked.
  bool attempt(Task task);
  /// Schedules what starved at a port, now that the environment has more to say.
  void wake(PortId port);
  /// The port whose input the task's next step needs, if it needs one.
  PortId portNeededBy(Task task) const;

private:
  bool act(ProcessId id);
  bool relay(PortId port);
  bool receive(ProcessId id, const Action &action);
  void send(Process &process, const Action &action);
  void spawn(ProcessId parent, const Action &action);
  void tailCall(ProcessId id, const Action &action);
  void enter(Process &process, CallId call, InstanceId caller);
  void forward(EndId provided, EndId used);
  void retire(ProcessId id);
  void moveTo(Process &process, Cursor at);
  void hold(Process &process, ChannelId channel, EndId end);

  void compute(Process &process, const Action &action);
  void branch(Process &process, const Action &action);
  std::vector<int64_t> fitted(const Process &process, const Ref<DatumId> &operand,
                              const DataType &type, Wrap::Kind kind = Wrap::Range);
  Message dataMessage(const Process &process, const Action &action);
  void keepData(Process &process, DatumId datum, const Message &message);
  std::vector<int64_t> frameFor(const Process &caller, const Action &call);
  bool takeArgument(Process &process);

  std::optional<Message> takeInput(PortId port);
  void deliver(EndId to, const Message &message);
  void append(EndId to, Queue queue);
  Message pop(EndId from);
  void flush(EndId end);
  void cross(PortId port, const Message &message, bool inward, bool automatic = false);
  void openChild(PortId parent, EndId end, bool programProvides);
  void reconnected(EndId end);
  void wake(End &end);
  void close(EndId end);

  const Executable &code_;
  Configuration &state_;
  Environment &environment_;
  History *history_;
  Step step_;
  std::vector<EndId> scratch_;
};

} // namespace sintegrity
