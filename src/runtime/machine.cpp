// The steps of processes. network.cpp has what becomes of their messages, and machine_data.cpp
// their work on data.
#include "sintegrity/runtime/machine.h"
#include "sintegrity/kernel/data_flow.h"

#include <algorithm>
#include <utility>

namespace sintegrity {

namespace {

/// The field `a` of a record `q` comes on `q[a]`, since a `.` is for the channels that a port
/// brings.
std::string nameOfArgument(const Program &program, const Proc &proc,
                           const DataParameter &parameter) {
  if (parameter.part == DataParameter::Whole)
    return program.spell(parameter);
  std::string name;
  for (const char byte : program.names[program.registersOf(proc)[parameter.location].name])
    name += byte != '.' ? std::string(1, byte) : name.find('[') == std::string::npos ? "[" : "][";
  return name + "]";
}

void hold(Process &process, uint32_t slot, EndId end) {
  process.slots.resize(slot);
  process.slots.push_back(end);
}

} // namespace

Configuration initialConfiguration(const Executable &code, uint64_t seed) {
  Configuration state{.random = Random(seed)};
  const ProcId id = code.program.calls[code.program.main].callee.id;
  const Proc &proc = code.program.procs[id];
  const InstanceId instance = code.instantiate(code.program.main, {});
  const ProcessId main =
      state.processes.add({id, OperationId(0), instance, code.evaluate(proc.start, id, instance),
                           state.births++, std::vector<EndId>(proc.parameters.size())});
  for (const Parameter &parameter : proc.parameters) {
    const Levels label = code.evaluate(parameter.label, id, instance);
    const PortId port(state.ports.size());
    const EndId inside = state.ends.add({.label = label, .process = main});
    state.ends[inside].peer = state.ends.add({.peer = inside, .label = label, .port = port});
    state.processes[main].slots[code.operations.slot(parameter.channel)] = inside;
    state.ports.add({code.program.spell(parameter.channel), state.ends[inside].peer, parameter.type,
                     parameter.type, label, port.index == 0, port});
    state.ports[port].releases = code.types.shape(parameter.type).releases;
  }
  state.ports[PortId(0)].isHidden =
      code.program.ast.procs[code.program.originOf(id).definition].providesNothing;
  state.processes[main].frame.resize(code.operations.layoutOf(proc).words);
  for (const DataParameter &parameter : proc.data) {
    const Levels label{code.evaluate(parameter.label, id, instance).confidentiality, {}};
    const TypeId type = code.program.expansions.argumentTypes[state.arguments.size()];
    const PortId port(state.ports.size());
    const EndId inside =
        state.arguments.emplace_back(state.ends.add({.label = label, .process = main}));
    state.ends[inside].peer = state.ends.add({.peer = inside, .label = label, .port = port});
    state.ports.add({nameOfArgument(code.program, proc, parameter), state.ends[inside].peer, type,
                     type, label, false, port});
    state.ports[port].isArgument = true;
  }
  state.nextRound.push_back({main, {}});
  return state;
}

const End *awaitedEnd(const Executable &code, const Configuration &state, ProcessId id) {
  if (!state.arguments.empty())
    return &state.ends[state.arguments.front()];
  const Process &process = state.processes[id];
  const Operation &operation = code.operations[process.at];
  return operation.receives() ? &state.ends[process.slots[operation.slot]] : nullptr;
}

bool hasStopped(const Executable &code, const Process &process) {
  return code.operations[process.at].kind == Action::Stop;
}

bool Machine::step() {
  while (!state_.round.empty() || !state_.nextRound.empty()) {
    std::vector<Task> &round = state_.round;
    if (round.empty())
      round.swap(state_.nextRound);
    std::swap(round[state_.random.below(round.size())], round.back());
    const Task task = round.back();
    round.pop_back();
    if (attempt(task))
      return true;
  }
  return false;
}

bool Machine::canStep() {
  const auto able = [&](Task task) {
    if (const PortId port = portNeededBy(task))
      return state_.ports[port].releases || environment_.offer(port, state_.ports[port]);
    if (!task.process || hasStopped(code_, state_.processes[task.process]))
      return false;
    const End *end = awaitedEnd(code_, state_, task.process);
    return !end || bool(end->inbox.first);
  };
  return std::any_of(state_.round.begin(), state_.round.end(), able) ||
         std::any_of(state_.nextRound.begin(), state_.nextRound.end(), able);
}

PortId Machine::portNeededBy(Task task) const {
  if (task.relay) {
    const Port &port = state_.ports[task.relay];
    if (!port.end)
      return {};
    return awaitsInput(code_, port) ? task.relay : state_.ends[state_.ends[port.end].peer].port;
  }
  const End *end = awaitedEnd(code_, state_, task.process);
  return !end || end->inbox.first ? PortId() : state_.ends[end->peer].port;
}

bool Machine::attempt(Task task) {
  if (history_)
    step_ = {};
  network_.now = step_.number = state_.steps + 1;
  if (const PortId port = task.process ? PortId() : portNeededBy(task);
      !(task.process ? act(task.process) : port && (step_.message = network_.relay(port))))
    return false;
  ++state_.steps;
  if (task.relay || state_.processes[task.process].proc)
    state_.nextRound.push_back(task);
  if (history_)
    history_->steps.push_back(step_);
  return true;
}

bool Machine::act(ProcessId id) {
  Process &process = state_.processes[id];
  const Operation &operation = code_.operations[process.at];
  if (!state_.arguments.empty())
    return takeArgument(process);
  step_.at = operation.source;
  step_.cell = process.cell;
  step_.proc = process.proc;
  step_.serial = process.serial;
  step_.before = step_.after = process.running;
  switch (operation.kind) {
  case Action::Case:
  case Action::Receive:
  case Action::Input:
  case Action::Wait: return receive(id, operation);
  case Action::Compute: compute(process, operation); break;
  case Action::If:
  case Action::Switch: branch(process, operation); break;
  case Action::Stop: return false;
  case Action::Spawn:
  case Action::Regrade:
    operation.isTailCall ? tailCall(process, operation) : spawn(id, operation);
    break;
  case Action::Forward:
    network_.forward(process.slots[0], process.slots[operation.givenSlot]);
    retire(id);
    break;
  default:
    send(process, operation);
    if (operation.kind == Action::Close)
      retire(id);
  }
  return true;
}

/// A send never blocks.
void Machine::send(Process &process, const Operation &operation) {
  const EndId end = process.slots[operation.slot];
  const EndId peer = state_.ends[end].peer;
  Message message;
  if (!operation.moves.empty()) {
    message = dataMessage(process, operation);
  } else if (operation.tag) {
    message.kind = Message::Label;
    message.label = operation.tag;
  } else if (operation.kind == Action::Send) {
    message.kind = Message::Channel;
    message.carried = std::exchange(process.slots[operation.givenSlot], {});
    state_.ends[message.carried].process = {};
  } else {
    assert(operation.kind == Action::Close);
    network_.close(end);
  }
  if (operation.kind == Action::Release && message.payload)
    keepData(process, operation.result, message);
  else if (operation.kind == Action::Release)
    process.frame[operation.result] = message.label.index;
  message.sentAt = step_.number;
  if (operation.next)
    moveTo(process, operation.next);
  step_.message = message;
  network_.deliver(peer, message);
}

/// A receive blocks until its message is there, then joins the running level with the label.
bool Machine::receive(ProcessId id, const Operation &operation) {
  Process &process = state_.processes[id];
  EndId &end = process.slots[operation.slot];
  if (!(step_.message = network_.take(end)))
    return false;
  step_.after = process.running =
      code_.join(process.running, heardOn(code_.actionOf(process), state_.ends[end].label));
  if (operation.kind == Action::Receive) {
    hold(process, operation.boundSlot, step_.message->carried);
    state_.ends[step_.message->carried].process = id;
  } else if (operation.kind == Action::Wait) {
    assert(step_.message->kind == Message::Close);
    network_.close(std::exchange(end, {}));
  } else if (operation.kind == Action::Input) {
    keepData(process, code_.operations.movesOf(operation)[0].to, *step_.message);
  }
  moveTo(process, operation.kind == Action::Case
                      ? code_.operations.branch(operation, step_.message->label)
                      : operation.next);
  return true;
}

/// Starts the callee's body, at its `at` level under γ, with no channels yet.
void Machine::enter(Process &process, const Operation &call, InstanceId caller) {
  const CallId id = code_.program.actions[call.source.action].call;
  process.proc = code_.program.calls[id].callee.id;
  process.at = call.callee;
  process.instance = code_.instantiate(id, caller);
  process.running =
      code_.evaluate(code_.program.procs[process.proc].start, process.proc, process.instance);
  process.slots.assign(1 + call.argumentSlots.size(), {});
}

void Machine::spawn(ProcessId parent, const Operation &operation) {
  const ProcessId id = state_.processes.allocate();
  Process &caller = state_.processes[parent];
  Process &child = state_.processes[id];
  enter(child, operation, caller.instance);
  child.frame = frameFor(caller, operation);
  step_.childSerial = child.serial = state_.births++;
  const Action &action = code_.actionOf(caller);
  child.cell = code_.program.movesCell(action) ? code_.program.channels[action.bound].name : Name();
  step_.childStart = child.running;
  for (uint32_t slot = 0; const uint32_t argument : code_.operations.argumentsOf(operation)) {
    child.slots[++slot] = std::exchange(caller.slots[argument], {});
    state_.ends[child.slots[slot]].process = id;
  }
  const Levels label =
      code_.evaluate(code_.program.procs[child.proc].provided().label, child.proc, child.instance);
  const EndId provided = child.slots[0] = state_.ends.add({.label = label, .process = id});
  const EndId used = state_.ends.add({.peer = provided, .label = label, .process = parent});
  hold(caller, operation.boundSlot, state_.ends[provided].peer = used);
  moveTo(caller, operation.next);
  state_.nextRound.push_back({id, {}});
}

/// The call and its forward in one step, in the caller's own entry.
void Machine::tailCall(Process &process, const Operation &operation) {
  scratch_.assign(1, process.slots[0]);
  for (const uint32_t argument : code_.operations.argumentsOf(operation))
    scratch_.push_back(process.slots[argument]);
  if (operation.kind == Action::Spawn)
    process.frame = frameFor(process, operation);
  enter(process, operation, process.instance);
  std::ranges::copy(scratch_, process.slots.begin());
  step_.after = process.running;
}

void Machine::moveTo(Process &process, OperationId next) {
  process.at = next;
  if (const Operation &operation = code_.operations[next]; operation.followsMerge)
    step_.after = process.running = code_.evaluate(
        code_.unit.facts.flow->before[operation.source.action], process.proc, process.instance);
}

void Machine::retire(ProcessId id) {
  state_.processes[id].proc = {};
  state_.processes[id].frame.clear();
  state_.processes.release(id);
}

} // namespace sintegrity
