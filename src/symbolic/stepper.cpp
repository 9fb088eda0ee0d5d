#include "stepper.h"

namespace sintegrity::symbolic {
namespace {

/// Of a choice with more tags, each branch has its own test.
constexpr size_t fewTags = 32;

void hold(State::Process &process, uint32_t slot, EndId end) {
  process.slots.resize(slot);
  process.slots.push_back(end);
}

void close(State &state, EndId end) {
  if (const EndId peer = state.ends[end].peer)
    state.ends[peer].peer = {};
  state.ends[end] = {};
}

/// Gives the first end.
EndId connect(State &state, State::End first, State::End second) {
  first.peer = EndId(state.ends.size() + 1);
  second.peer = state.ends.add(std::move(first));
  return state.ends[state.ends.add(std::move(second))].peer;
}

} // namespace

InterfaceId Stepper::channelFor(const Port &port) {
  InterfaceId &id = channelIds_[{port.name, port.initialType, port.programProvides}];
  return id ? id : id = channels_.add(port);
}

State Stepper::initialState() {
  const Proc &proc = code_.program.mainProc();
  if (!proc.data.empty())
    throw Cut{"the process has data parameters"};
  State state;
  state.running = state.processes.add({code_.program.procs.idOf(proc),
                                       OperationId(0),
                                       {},
                                       Frame(code_.program.registersOf(proc).size())});
  for (const Port &port : initialConfiguration(code_, 0).ports) {
    const EndId inside =
        connect(state, {.process = state.running}, {.port = PortId(state.ports.size())});
    state.ports.add({channelFor(port), state.ends[inside].peer, port.type});
    state.processes[state.running].slots.push_back(inside);
  }
  return state;
}

EndId Stepper::awaitedEnd(const State &state, ProcessId id) const {
  const State::Process &process = state.processes[id];
  const Operation &operation = code_.operations[process.at];
  return operation.receives() ? process.slots[operation.slot] : EndId();
}

Port Stepper::portOf(const State &state, PortId id) const {
  Port port = channels_[state.ports[id].channel];
  port.type = state.ports[id].type;
  return port;
}

void Stepper::openChild(State &state, PortId parent, EndId end, bool programProvides) {
  const Port carrier = portOf(state, parent);
  const TypeId type = code_.types.shape(carrier.type).payload;
  constexpr uint32_t deepest = 16;
  if (carrier.depth == deepest)
    throw Cut{"channels bring further channels without end"};
  const Port child{fmt::format("{}.{}", carrier.name, ++state.ports[parent].children),
                   {},
                   type,
                   type,
                   carrier.label,
                   programProvides,
                   carrier.root,
                   carrier.depth + 1};
  state.ends[end].port = state.ports.add({channelFor(child), end, type});
}

/// Hands the environment all that waits at one of its ends, and at each end that this brings it.
void Stepper::flush(State &state, EndId end, ast::StepId step, Path &path) {
  const PortId id = end ? state.ends[end].port : PortId();
  if (!id)
    return;
  for (const State::Message &message : std::exchange(state.ends[end].inbox, {})) {
    const Type &shape = code_.types.shape(state.ports[id].type);
    if (message.kind == Message::Channel) {
      openChild(state, id, message.carried, true);
      flush(state, message.carried, {}, path);
    }
    State::Port &port = state.ports[id];
    if (!options_.onlyReleases || channels_[port.channel].releases) {
      path.outputs.push_back(
          {port.channel, state.guard, port.sent, message.kind, message.content, shape.level, step});
      port.sent = terms_.add(port.sent, Terms::one);
    }
    if (message.kind == Message::Close) {
      close(state, std::exchange(port.end, {}));
    } else if (!shape.isChoice() || code_.types.isUniform(port.type)) {
      port.type = shape.isChoice() ? code_.program.options[shape.options[0]].next : shape.next;
    } else {
      const auto options = code_.program.options.slice(shape.options);
      const auto sent = std::ranges::find(options, message.content.word(),
                                          [&](const Option &each) { return codeOf(each.name); });
      if (sent == options.end())
        throw Cut{"a tag that depends on data decides how a forwarded protocol goes on"};
      port.type = sent->next;
    }
  }
}

void Stepper::takeInput(State &state, PortId id, const std::string *tag, Path &path) {
  const Port port = portOf(state, id);
  const Type &shape = code_.types.shape(port.type);
  const EndId inside = state.ends[state.ports[id].end].peer;
  State::Message message;
  TypeId next = shape.next;
  if (shape.carriesChannel()) {
    message = {Message::Channel, {}, connect(state, {}, {})};
    openChild(state, id, state.ends[message.carried].peer, false);
  } else if (shape.data) {
    message = {Message::Data, Content(inputs_.at(code_, port, state.ports[id].taken).words)};
  } else if (tag) {
    message = {Message::Label, Content(terms_.constant(inputs_.codeOf(*tag)))};
    next = code_.types.after(shape, code_.program.names.find(*tag));
  } else if (shape.isChoice()) {
    const Input &input = inputs_.at(code_, port, state.ports[id].taken);
    TermList codes;
    for (const std::string &each : input.tags)
      codes.push_back(terms_.constant(inputs_.codeOf(each)));
    message = {Message::Label, Content(terms_.element(input.words[0], codes))};
    next = code_.program.options[shape.options[0]].next;
  }
  if (message.kind == Message::Close)
    close(state, std::exchange(state.ports[id].end, {}));
  state.ports[id].type = next;
  ++state.ports[id].taken;
  state.ends[inside].inbox.push_back(std::move(message));
  flush(state, inside, {}, path);
}

Content Stepper::fitted(const Content &content, const DataMove &move) {
  TermList words = content.words(terms_, move.words);
  terms_.meter.spend(words.size());
  bool wraps = false;
  for (size_t i = 0; i < words.size(); ++i) {
    const Term word = terms_.wrap(words[i], {move.type->at(i).low, move.type->at(i).high});
    wraps |= std::exchange(words[i], word) != word;
  }
  return wraps || content.size() == 0 ? Content(std::move(words)) : content;
}

void Stepper::send(State &state, State::Process &process, const Operation &operation, Path &path) {
  const Action &action = code_.program.actions[operation.source.action];
  const EndId end = process.slots[operation.slot];
  const EndId peer = state.ends[end].peer;
  State::Message message;
  if (!operation.moves.empty()) {
    const DataMove &move = code_.operations.movesOf(operation)[0];
    message = {operation.onChoice ? Message::Label : Message::Data,
               fitted(process.frame[code_.program.operandsOf(action)[0].id.index], move)};
    if (operation.onChoice && move.type->sort == Sorts::boolean)
      message.content =
          Content(terms_.sum({InputModel::codeOfFalse, {{message.content.word(), -1}}}));
  } else if (operation.tag) {
    message = {Message::Label, Content(codeOf(operation.tag))};
  } else if (operation.kind == Action::Send) {
    message = {Message::Channel, {}, std::exchange(process.slots[operation.givenSlot], {})};
    state.ends[message.carried].process = {};
  } else {
    close(state, end);
    process.proc = {};
  }
  const bool releases = operation.kind == Action::Release;
  if (releases)
    process.frame[code_.program.dataOf(action).result.id.index] = message.content;
  process.at = operation.next;
  state.ends[peer].inbox.push_back(std::move(message));
  flush(state, peer, releases ? code_.program.stepAt(operation.source) : ast::StepId(), path);
}

std::vector<State> Stepper::branch(State &state, ProcessId id, const Operation &fork, Term word) {
  std::vector<std::pair<OperationId, Term>> arms;
  if (fork.kind == Action::If)
    arms = {{fork.next, word}, {fork.otherwise, terms_.negate(word)}};
  TermList others;
  for (const Destination &arm : code_.operations.destinationsOf(fork)) {
    const bool isLast = arms.size() + 1 == fork.destinations.size() && arms.size() < fewTags;
    arms.emplace_back(arm.next,
                      isLast ? terms_.all(others) : terms_.equal(word, codeOf(arm.label)));
    others.push_back(terms_.negate(arms.back().second));
  }
  for (auto &arm : arms)
    arm.second = terms_.all({state.guard, arm.second});
  std::erase_if(arms, [](const auto &arm) { return arm.second == Terms::zero; });
  std::vector<State> split;
  // If no arm is left, then no run has this guard.
  state.guard = Terms::zero;
  for (const auto &[next, guard] : arms) {
    if (state.guard != Terms::zero) {
      terms_.meter.spend(state.size());
      split.push_back(state);
    }
    state.guard = guard;
    state.processes[id].at = next;
  }
  return split;
}

std::vector<State> Stepper::receive(State &state, ProcessId id, const Operation &operation) {
  State::Process &process = state.processes[id];
  EndId &end = process.slots[operation.slot];
  std::vector<State::Message> &inbox = state.ends[end].inbox;
  terms_.meter.spend(inbox.size() / 4);
  State::Message message = std::move(inbox.front());
  inbox.erase(inbox.begin());
  if (operation.kind == Action::Case)
    return branch(state, id, operation, message.content.word());
  if (operation.kind == Action::Receive) {
    hold(process, operation.boundSlot, message.carried);
    state.ends[message.carried].process = id;
  } else if (operation.kind == Action::Wait) {
    close(state, std::exchange(end, {}));
  } else {
    const Action &action = code_.program.actions[operation.source.action];
    process.frame[code_.program.dataOf(action).result.id.index] = std::move(message.content);
  }
  process.at = operation.next;
  return {};
}

void Stepper::call(State &state, ProcessId id, const Operation &operation) {
  const Action &action = code_.program.actions[operation.source.action];
  const Proc &proc = code_.program.callee(action);
  State::Process &caller = state.processes[id];
  State::Process callee{code_.program.procs.idOf(proc),
                        operation.callee,
                        {caller.slots[0]},
                        {},
                        ++caller.calls,
                        caller.repeats && operation.isTailCall};
  ++state.calls;
  callee.frame = operation.kind == Action::Regrade ? std::move(caller.frame)
                                                   : Frame(code_.program.registersOf(proc).size());
  terms_.meter.spend(operation.argumentSlots.size() + callee.frame.size() / 4);
  for (size_t i = 0; const DataMove &move : code_.operations.movesOf(operation)) {
    callee.frame[proc.data[i].location.index] =
        fitted(caller.frame[code_.program.operandsOf(action)[i].id.index], move);
    ++i;
  }
  for (const uint32_t argument : code_.operations.argumentsOf(operation))
    callee.slots.push_back(std::exchange(caller.slots[argument], {}));
  if (operation.isTailCall) {
    caller = std::move(callee);
    return;
  }
  const ProcessId child(state.processes.size());
  callee.slots[0] = connect(state, {}, {.process = id});
  for (const EndId end : callee.slots)
    state.ends[end].process = child;
  hold(caller, operation.boundSlot, state.ends[callee.slots[0]].peer);
  caller.at = operation.next;
  state.processes.add(std::move(callee));
}

/// Joins the far ends of two channels, as `Network::forward` does.
void Stepper::forward(State &state, ProcessId id, const Operation &operation, Path &path) {
  State::Process &process = state.processes[id];
  const State::End upper = state.ends[process.slots[0]];
  const State::End lower = state.ends[process.slots[operation.givenSlot]];
  close(state, process.slots[0]);
  close(state, process.slots[operation.givenSlot]);
  process.proc = {};
  for (const auto &[near, far] : {std::pair(&upper, &lower), std::pair(&lower, &upper)})
    if (near->peer) {
      State::End &end = state.ends[near->peer];
      end.inbox.insert(end.inbox.end(), far->inbox.begin(), far->inbox.end());
      end.peer = far->peer;
    }
  flush(state, upper.peer, {}, path);
  flush(state, lower.peer, {}, path);
}

std::vector<State> Stepper::act(State &state, ProcessId id, Path &path) {
  terms_.meter.spend(8);
  State::Process &process = state.processes[state.running = id];
  const Operation &operation = code_.operations[process.at];
  const Program &program = code_.program;
  const Action &action = program.actions[operation.source.action];
  if (operation.receives())
    return receive(state, id, operation);
  if (action.tests())
    return branch(state, id, operation,
                  process.frame[program.operandsOf(action)[0].id.index].word());
  if (operation.kind == Action::Compute) {
    try {
      pure_.run(program.codeAt(operation.source), operation.code,
                program.registersOf(program.procs[process.proc]), program.data.sorts, process.frame,
                state.guard);
    } catch (const UnboundedLoop &) {
      throw Cut{"data decides the rounds of a 'for', and may make them thousands"};
    }
    process.at = operation.next;
  } else if (action.calls()) {
    call(state, id, operation);
  } else if (operation.kind == Action::Forward) {
    forward(state, id, operation, path);
  } else {
    send(state, process, operation, path);
  }
  return {};
}

} // namespace sintegrity::symbolic
