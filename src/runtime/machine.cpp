// The steps of processes. machine_channels.cpp has what becomes of their messages, and
// machine_data.cpp their work on data.
#include "sintegrity/runtime/machine.h"
#include "sintegrity/analysis/data_flow.h"

#include <algorithm>
#include <utility>

namespace sintegrity {

Configuration initialConfiguration(const Executable &code, uint64_t seed) {
  Configuration state{.random = Random(seed)};
  const ProcId id = code.program.calls[code.program.main].callee.id;
  const Proc &proc = code.program.procs[id];
  const InstanceId instance = code.instantiate(code.program.main, {});
  const ProcessId main = state.processes.add({id,
                                              {proc.actions[0], {}},
                                              instance,
                                              code.evaluate(proc.start, id, instance),
                                              state.births++,
                                              std::vector<EndId>(proc.parameters.size())});
  for (const Parameter &parameter : proc.parameters) {
    const Levels label = code.evaluate(parameter.label, id, instance);
    const PortId port(state.ports.size());
    const EndId inside = state.ends.add({.label = label, .process = main});
    state.ends[inside].peer = state.ends.add({.peer = inside, .label = label, .port = port});
    state.processes[main].slots[code.slot(parameter.channel)] = inside;
    state.ports.add({code.program.spell(parameter.channel), state.ends[inside].peer, parameter.type,
                     parameter.type, label, port.index == 0, port});
    state.ports[port].releases = code.types.shape(parameter.type).release == Type::Request;
  }
  state.processes[main].frame.resize(code.program.data.layouts[proc.layout].words);
  for (const DataParameter &parameter : proc.data) {
    const Levels label{code.evaluate(parameter.label, id, instance).confidentiality, {}};
    const TypeId type = code.program.expansions.argumentTypes[state.arguments.size()];
    const PortId port(state.ports.size());
    const EndId inside =
        state.arguments.emplace_back(state.ends.add({.label = label, .process = main}));
    state.ends[inside].peer = state.ends.add({.peer = inside, .label = label, .port = port});
    state.ports.add(
        {code.program.spell(parameter), state.ends[inside].peer, type, type, label, false, port});
    state.ports[port].isArgument = true;
  }
  state.nextRound.push_back({main, {}});
  return state;
}

const End *awaitedEnd(const Executable &code, const Configuration &state, ProcessId id) {
  if (!state.arguments.empty())
    return &state.ends[state.arguments.front()];
  const Process &process = state.processes[id];
  const Action &action = code.program.actions[process.at.action];
  return action.receives() ? &state.ends[process.slots[code.slot(action.channel)]] : nullptr;
}

bool hasStopped(const Executable &code, const Process &process) {
  return code.program.actions[process.at.action].kind == Action::Stop;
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
  step_.number = state_.steps + 1;
  if (!(task.process ? act(task.process) : relay(portNeededBy(task))))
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
  const Action &action = code_.program.actions[process.at.action];
  if (!state_.arguments.empty())
    return takeArgument(process);
  step_.at = process.at;
  step_.cell = process.cell;
  step_.proc = process.proc;
  step_.serial = process.serial;
  step_.before = step_.after = process.running;
  switch (action.kind) {
  case Action::Case:
  case Action::Receive:
  case Action::Input:
  case Action::Wait: return receive(id, action);
  case Action::Compute: compute(process, action); break;
  case Action::If: branch(process, action); break;
  case Action::Stop: return false;
  case Action::Spawn:
  case Action::Regrade:
    code_.isTailCall(process.at.action) ? tailCall(id, action) : spawn(id, action);
    break;
  case Action::Forward:
    forward(process.slots[0], process.slots[code_.slot(action.given)]);
    retire(id);
    break;
  default:
    send(process, action);
    if (action.kind == Action::Close)
      retire(id);
  }
  return true;
}

/// A send never blocks.
void Machine::send(Process &process, const Action &action) {
  const EndId end = process.slots[code_.slot(action.channel)];
  const EndId peer = state_.ends[end].peer;
  Message message;
  if (!code_.program.operandsOf(action).empty()) {
    message = dataMessage(process, action);
  } else if (action.selects()) {
    message.kind = Message::Label;
    message.label = code_.program.labelAt(process.at);
  } else if (action.kind == Action::Send) {
    message.kind = Message::Channel;
    message.carried = std::exchange(process.slots[code_.slot(action.given)], {});
    state_.ends[message.carried].process = {};
  } else {
    close(end);
  }
  message.sentAt = step_.number;
  if (action.continues())
    moveTo(process, code_.program.after(process.at));
  step_.message = message;
  deliver(peer, message);
}

/// A receive blocks until its message is there, then joins the running level with the label.
bool Machine::receive(ProcessId id, const Action &action) {
  Process &process = state_.processes[id];
  EndId &end = process.slots[code_.slot(action.channel)];
  if (state_.ends[end].inbox.first) {
    step_.message = pop(end);
  } else {
    const PortId port = state_.ends[state_.ends[end].peer].port;
    step_.message = port ? takeInput(port) : std::nullopt;
  }
  state_.ends[end].awaited = !step_.message;
  if (!step_.message)
    return false;

  step_.after = process.running =
      code_.join(process.running, heardOn(action, state_.ends[end].label));
  if (action.kind == Action::Receive) {
    hold(process, action.bound, step_.message->carried);
    state_.ends[step_.message->carried].process = id;
  } else if (action.kind == Action::Wait) {
    close(std::exchange(end, {}));
  } else if (action.kind == Action::Input) {
    keepData(process, code_.program.dataOf(action).defines[0], *step_.message);
  }
  moveTo(process, action.kind == Action::Case ? code_.branch(process.at, step_.message->label)
                                              : code_.program.after(process.at));
  return true;
}

/// Starts the callee's body, at its `at` level under γ, with no channels yet.
void Machine::enter(Process &process, CallId call, InstanceId caller) {
  process.proc = code_.program.calls[call].callee.id;
  const Proc &callee = code_.program.procs[process.proc];
  process.at = {callee.actions[0], {}};
  process.instance = code_.instantiate(call, caller);
  process.running = code_.evaluate(callee.start, process.proc, process.instance);
  process.slots.assign(callee.parameters.size(), {});
}

void Machine::spawn(ProcessId parent, const Action &action) {
  const ProcessId id = state_.processes.allocate();
  Process &caller = state_.processes[parent];
  Process &child = state_.processes[id];
  enter(child, action.call, caller.instance);
  child.frame = frameFor(caller, action);
  step_.childSerial = child.serial = state_.births++;
  child.cell = code_.program.movesCell(action) ? code_.program.channels[action.bound].name : Name();
  step_.childStart = child.running;

  uint32_t slot = 0;
  for (const Ref<ChannelId> &argument : code_.program.argumentsOf(action)) {
    child.slots[++slot] = std::exchange(caller.slots[code_.slot(argument.id)], {});
    state_.ends[child.slots[slot]].process = id;
  }
  const Levels label =
      code_.evaluate(code_.program.procs[child.proc].provided().label, child.proc, child.instance);
  const EndId provided = child.slots[0] = state_.ends.add({.label = label, .process = id});
  const EndId used = state_.ends.add({.peer = provided, .label = label, .process = parent});
  hold(caller, action.bound, state_.ends[provided].peer = used);
  moveTo(caller, code_.program.after(caller.at));
  state_.nextRound.push_back({id, {}});
}

/// The call and its forward in one step, in the caller's own entry.
void Machine::tailCall(ProcessId id, const Action &action) {
  Process &process = state_.processes[id];
  scratch_.assign(1, process.slots[0]);
  for (const Ref<ChannelId> &argument : code_.program.argumentsOf(action))
    scratch_.push_back(process.slots[code_.slot(argument.id)]);
  // What follows a `regrade` has the registers of what came before it.
  if (const Proc &callee = code_.program.callee(action);
      (callee.layout.index != 0 || !process.frame.empty()) && !code_.program.isRegrade(action))
    process.frame = frameFor(process, action);
  enter(process, action.call, process.instance);
  std::copy(scratch_.begin(), scratch_.end(), process.slots.begin());
  step_.after = process.running;
}

/// To go on after an `if` takes no step. The running level there is the join of all ways.
void Machine::moveTo(Process &process, Cursor at) {
  process.at = at;
  if (code_.program.actions[at.action].kind != Action::Jump)
    return;
  while (code_.program.actions[process.at.action].kind == Action::Jump)
    process.at = code_.program.after(code_.program.after(process.at));
  step_.after = process.running = code_.evaluate(code_.unit.facts.flow->before[process.at.action],
                                                 process.proc, process.instance);
}

void Machine::hold(Process &process, ChannelId channel, EndId end) {
  process.slots.resize(code_.slot(channel));
  process.slots.push_back(end);
}

void Machine::retire(ProcessId id) {
  state_.processes[id].proc = {};
  state_.processes[id].frame.clear();
  state_.processes.release(id);
}

} // namespace sintegrity
