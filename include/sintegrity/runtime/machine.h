#pragma once

#include "sintegrity/runtime/network.h"

namespace sintegrity {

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
      : code_(code), state_(configuration), environment_(environment), history_(history),
        network_(code, configuration, environment, history) {}

  /// Takes the next step of a fair schedule. False if none is possible without more input.
  bool step();
  /// Whether `step` would take one.
  bool canStep();
  /// Takes one task's step, unless it is blocked.
  bool attempt(Task task);
  /// Where the last step of a process was taken.
  Cursor lastPlace() const { return step_.at; }
  void wake(PortId port) { network_.wake(port); }
  /// The port whose input the task's next step needs, if it needs one.
  PortId portNeededBy(Task task) const;

private:
  bool act(ProcessId id);
  bool receive(ProcessId id, const Operation &operation);
  void send(Process &process, const Operation &operation);
  void spawn(ProcessId parent, const Operation &operation);
  void tailCall(Process &process, const Operation &operation);
  void enter(Process &process, const Operation &call, InstanceId caller);
  void retire(ProcessId id);
  void moveTo(Process &process, OperationId next);

  void compute(Process &process, const Operation &operation);
  void branch(Process &process, const Operation &operation);
  void fit(const Process &process, const DataMove &move, int64_t *to);
  Message dataMessage(const Process &process, const Operation &operation);
  void keepData(Process &process, uint32_t address, const Message &message);
  std::vector<int64_t> frameFor(const Process &caller, const Operation &call);
  bool takeArgument(Process &process);

  const Executable &code_;
  Configuration &state_;
  Environment &environment_;
  History *history_;
  Network network_;
  Step step_;
  std::vector<EndId> scratch_;
};

} // namespace sintegrity
