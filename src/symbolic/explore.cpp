// The schedule. Each channel carries the same under every fair one, so it is chosen to let states
// meet: they wait for one another before each input, after each call and where an `if` ends.
#include "stepper.h"

#include <bit>

namespace sintegrity::symbolic {
namespace {

/// The calls that a process may make unasked, between two inputs.
constexpr uint32_t freeCalls = 8;
/// With no input between them. From the first of these on, a run is watched for a cycle.
constexpr uint32_t suspectCalls = 32;
constexpr uint32_t mostCalls = 100'000;
constexpr size_t longestGuard = 1'000;
constexpr size_t mostStates = 20'000;

class Explorer {
public:
  Explorer(const Executable &code, Terms &terms, InputModel &inputs, const ExploreOptions &options)
      : code_(code), terms_(terms), inputs_(inputs), options_(options),
        stepper_(code, terms, inputs, options, found_.channels) {}

  Exploration run() {
    try {
      wait(stepper_.initialState());
    } catch (const Cut &cut) {
      world_.path.cut = cut.why;
    }
    for (;;) {
      while (!world_.waiting.empty())
        advanceEarliest();
      found_.paths.push_back(std::move(world_.path));
      if (forked_.empty())
        return std::move(found_);
      world_ = std::move(forked_.back());
      forked_.pop_back();
    }
  }

private:
  /// What a state does next: a step of a process, an input on a port, or nothing.
  struct Move {
    ProcessId process{};
    PortId port{};
    /// The process whose outputs wait for it, unless it runs unasked.
    ProcessId asker{};
  };
  /// Its inputs so far; whether it is about to take one; its calls since; and its place in a body.
  using Progress = std::tuple<uint32_t, bool, uint32_t, ActionId>;
  /// A path that is being followed.
  struct World {
    Path path;
    std::multimap<Progress, State> waiting;
  };

  bool canAct(const State &state, ProcessId id) const {
    if (!id || !state.processes[id].proc ||
        code_.operations[state.processes[id].at].kind == Action::Stop)
      return false;
    const EndId end = stepper_.awaitedEnd(state, id);
    return !end || !state.ends[end].inbox.empty();
  }

  bool isOffered(const State &state, PortId id) {
    const Port port = stepper_.portOf(state, id);
    return awaitsInput(code_, port) && inputs_.offers(code_, port, state.ports[id].taken);
  }

  /// What must happen before anything more comes from the far side of an end.
  Move demand(const State &state, EndId end) {
    // A well-typed configuration is a tree, so this ends.
    for (EndId far = state.ends[end].peer; far;) {
      const State::End &holder = state.ends[far];
      if (holder.port)
        return isOffered(state, holder.port) ? Move{.port = holder.port} : Move();
      if (canAct(state, holder.process))
        return {.process = holder.process};
      const EndId awaited =
          holder.process ? stepper_.awaitedEnd(state, holder.process) : carrierOf(state, far);
      if (!awaited || awaited == far)
        break;
      far = holder.process ? state.ends[awaited].peer : awaited;
    }
    return {};
  }

  /// The end in whose inbox a channel lies. Its holder must go on before that channel has one.
  static EndId carrierOf(const State &state, EndId carried) {
    for (const EndId id : state.ends.ids())
      if (std::ranges::count(state.ends[id].inbox, carried, &State::Message::carried) > 0)
        return id;
    return {};
  }

  Move nextMove(const State &state) {
    const auto runsUnasked = [&](ProcessId id) {
      return canAct(state, id) && state.processes[id].calls < freeCalls;
    };
    if (runsUnasked(state.running))
      return {.process = state.running};
    terms_.meter.spend(state.processes.size() + state.ports.size());
    for (const ProcessId id : state.processes.ids())
      if (runsUnasked(id))
        return {.process = id};
    for (const State::Port &port : state.ports)
      if (const Move move = serve(state, port); move.process || move.port)
        return move;
    return {};
  }

  /// The move that the next output on a port waits for.
  Move serve(const State &state, const State::Port &port) {
    const Port &channel = found_.channels[port.channel];
    const EndId inside = port.end ? state.ends[port.end].peer : EndId();
    if (!inside || (options_.onlyReleases && !channel.releases))
      return {};
    const ProcessId holder = state.ends[inside].process;
    if (holder && state.processes[holder].repeats)
      return {};
    Move move = demand(state, port.end);
    // Its holder waits for input on this very port.
    if (const PortId id = state.ports.idOf(port); holder && !move.process &&
                                                  stepper_.awaitedEnd(state, holder) == inside &&
                                                  isOffered(state, id))
      move.port = id;
    move.asker = holder;
    return move;
  }

  void wait(State state) {
    if (state.guard == Terms::zero)
      return;
    const Move move = nextMove(state);
    if (!move.process && !move.port)
      return finish(state);
    if (world_.waiting.size() == mostStates)
      throw PastLimit{std::to_string(mostStates) + " states that do not merge"};
    const Progress progress =
        move.port ? Progress{state.inputs, true, 0, {}}
                  : Progress{state.inputs, false, state.calls,
                             code_.operations[state.processes[move.process].at].source.action};
    world_.waiting.emplace(progress, std::move(state));
  }

  /// A run could go on if a process that has not stopped holds a channel with no end.
  void finish(const State &state) {
    for (const PortId id : state.ports.ids()) {
      const EndId inside = state.ports[id].end ? state.ends[state.ports[id].end].peer : EndId();
      const ProcessId holder = inside ? state.ends[inside].process : ProcessId();
      if (!inside || (holder && code_.operations[state.processes[holder].at].kind == Action::Stop))
        continue;
      if (const Port port = stepper_.portOf(state, id);
          inputs_.isEndless(code_, port) || inputs_.scope.fixed.contains(port.name))
        return world_.path.unfinished.push_back(state.guard);
    }
  }

  void advanceEarliest() {
    auto &waiting = world_.waiting;
    const Progress earliest = waiting.begin()->first;
    std::vector<State> states;
    while (!waiting.empty() && waiting.begin()->first == earliest)
      states.push_back(std::move(waiting.extract(waiting.begin()).mapped()));
    if (states.size() > 1)
      states = merged(std::move(states));
    // Each stays in the world until its turn, since a fork copies the world.
    std::ranges::reverse(states);
    for (turns_ = std::move(states); !turns_.empty();) {
      State state = std::move(turns_.back());
      turns_.pop_back();
      try {
        advance(std::move(state));
      } catch (const Cut &cut) {
        world_.path.cut = cut.why;
      }
    }
  }

  std::vector<State> merged(std::vector<State> states) {
    std::map<std::vector<uint32_t>, size_t> positions;
    std::vector<std::vector<State>> groups;
    for (State &state : states) {
      terms_.meter.spend(4 * state.size());
      state.normalize(code_);
      const size_t position = positions.try_emplace(state.shape(), groups.size()).first->second;
      groups.resize(positions.size());
      groups[position].push_back(std::move(state));
    }
    states.clear();
    for (std::vector<State> &group : groups)
      states.push_back(mergeWays(terms_, std::move(group), [&](State &a, const State &b, Term isA) {
        a.absorb(terms_, b, isA);
      }));
    return states;
  }

  /// Takes a first move, and goes on to the next place where states may meet.
  void advance(State state) {
    Move move = nextMove(state);
    if (move.port)
      return takeInput(std::move(state), move.port);
    for (; move.process; move = nextMove(state)) {
      const uint32_t calls = state.calls;
      std::vector<State> others = stepper_.act(state, move.process, world_.path);
      for (State &other : others)
        wait(std::move(other));
      const State::Process &process = state.processes[move.process];
      if (state.calls != calls)
        watch(state, move.asker);
      if (state.calls != calls || !others.empty() || state.guard == Terms::zero ||
          (process.proc && code_.operations[process.at].followsMerge))
        break;
    }
    wait(std::move(state));
  }

  /// After a call: ends a run that cannot happen, and notices one that repeats.
  void watch(State &state, ProcessId asker) {
    if (state.calls < suspectCalls || !asker)
      return;
    if (state.calls > mostCalls || terms_.conjuncts(state.guard).size() > longestGuard)
      throw Cut{"some run goes on for long with no input, and never repeats"};
    terms_.meter.spend(4 * state.size());
    state.running = asker;
    state.normalize(code_);
    State::Earlier now{state.fingerprint(), {}};
    now.fingerprint.push_back(state.running.index);
    for (const State::Port &port : state.ports)
      now.sent.push_back(port.sent);
    if (state.running && state.earlier && state.earlier->fingerprint == now.fingerprint) {
      for (const PortId id : state.ports.ids())
        if (state.earlier->sent[id.index] != now.sent[id.index])
          world_.path.cycles.emplace_back(state.ports[id].channel, state.guard);
      state.processes[state.running].repeats = true;
      state.earlier = nullptr;
    } else if (!state.earlier || std::has_single_bit(state.calls)) {
      if (std::has_single_bit(state.calls) && !options_.mayHold(state.guard))
        state.guard = Terms::zero;
      state.earlier = std::make_shared<State::Earlier>(std::move(now));
    }
  }

  void deliver(State state, PortId id, const std::string *tag) {
    stepper_.takeInput(state, id, tag, world_.path);
    ++state.inputs;
    state.calls = 0;
    state.earlier = nullptr;
    for (State::Process &process : state.processes)
      process.calls = 0;
    wait(std::move(state));
  }

  /// This world takes the first value of a tag, and leaves a copy of itself for each other.
  int64_t fork(const State &state, const Input &input) {
    auto &assumed = world_.path.assumed;
    const auto known = std::ranges::find(assumed, input.words[0], &std::pair<Term, int64_t>::first);
    if (known != assumed.end())
      return known->second;
    if ((paths_ += input.tags.size() - 1) > options_.mostPaths)
      throw TooManyPaths();
    for (auto value = std::ssize(input.tags) - 1; value > 0; --value) {
      World &copy = forked_.emplace_back(world_);
      copy.path.assumed.emplace_back(input.words[0], value);
      for (const State &other : turns_)
        copy.waiting.emplace(Progress{other.inputs, true, 0, {}}, other);
      copy.waiting.emplace(Progress{state.inputs, true, 0, {}}, state);
      terms_.meter.spend(copy.path.outputs.size() * 2 + copy.waiting.size() * state.size());
    }
    return assumed.emplace_back(input.words[0], 0).second;
  }

  void takeInput(State state, PortId id) {
    const Port port = stepper_.portOf(state, id);
    if (!code_.types.shape(port.type).isChoice())
      return deliver(std::move(state), id, nullptr);
    const Input &input = inputs_.at(code_, port, state.ports[id].taken);
    if (input.tags.size() == 1)
      return deliver(std::move(state), id, input.tags.data());
    if (options_.forks && options_.forks(input)) {
      const int64_t value = fork(state, input);
      return deliver(std::move(state), id, &input.tags[value]);
    }
    if (code_.types.isUniform(port.type))
      return deliver(std::move(state), id, nullptr);
    for (size_t i = 0; i < input.tags.size(); ++i) {
      terms_.meter.spend(state.size());
      State copy = state;
      copy.guard =
          terms_.all({state.guard, terms_.equal(input.words[0], terms_.constant(int64_t(i)))});
      deliver(std::move(copy), id, &input.tags[i]);
    }
  }

  const Executable &code_;
  Terms &terms_;
  InputModel &inputs_;
  const ExploreOptions &options_;
  Exploration found_;
  Stepper stepper_;
  World world_;
  /// The states that were as far behind as the one that is advancing.
  std::vector<State> turns_;
  std::vector<World> forked_;
  size_t paths_ = 1;
};

} // namespace

Exploration explore(const Executable &code, Terms &terms, InputModel &inputs,
                    const ExploreOptions &options) {
  return Explorer(code, terms, inputs, options).run();
}

} // namespace sintegrity::symbolic
