// Linear session typing, the paper's rules in black. A rule on the provided channel (R) and its
// mirror on a used channel (L) differ only in who sends, so they share a function. Each path of a
// body stops at its first failure.
#include "invariants.h"

namespace sintegrity::kernel {
namespace {

class SessionChecker {
public:
  using Report = std::function<bool(const SessionFailure &)>;
  using enum SessionFailure::Kind;

  SessionChecker(const Core &core, Judgments &judgments, const Proc &proc, Invariants &invariants,
                 const Report &report)
      : core_(core), types_(*judgments.types), typing_(*judgments.typing), proc_(proc),
        invariants_(invariants), report_(report), states_(proc.channels.size()) {}

  bool check() {
    if (!hasSoundHeader(proc_))
      return false;
    for (const Parameter &parameter : proc_.parameters)
      set(parameter.channel, parameter.type);
    return body(proc_.actions[0]);
  }

private:
  struct Usage {
    /// None while the channel is not open.
    TypeId type;
    ActionId lastAction;
  };

  bool hasSoundHeader(const Proc &proc) const {
    return proc.hasHeader() && std::all_of(proc.parameters.begin(), proc.parameters.end(),
                                           [&](const Parameter &parameter) {
                                             return parameter.type &&
                                                    types_.classOf(parameter.type);
                                           });
  }

  Usage &state(ChannelId channel) { return states_[proc_.channels.position(channel)]; }
  ChannelId provided() const { return proc_.provided().channel; }

  void assign(ChannelId channel, Usage next) {
    openCount_ += int(bool(next.type)) - int(bool(state(channel).type));
    state(channel) = next;
  }

  /// Changes are kept on a trail, so that a branch costs no copy of the context.
  void set(ChannelId channel, TypeId type) {
    trail_.emplace_back(channel, state(channel));
    assign(channel, {type, current_});
  }

  void undoTo(size_t size) {
    for (; trail_.size() > size; trail_.pop_back())
      assign(trail_.back().first, trail_.back().second);
  }

  bool fail(SessionFailure failure) {
    failure.action = current_;
    goesOn_ = report_(failure) && goesOn_;
    return false;
  }
  bool fail(SessionFailure::Kind kind, TypeId type = {}) {
    return fail({.kind = kind, .type = type});
  }

  /// The type of an open channel, or none. `about` says which channel of the action it is.
  TypeId typeOf(ChannelId channel, SessionFailure about = {}) {
    if (channel && !state(channel).type && (about.consumer = state(channel).lastAction)) {
      about.kind = Gone;
      fail(about);
    }
    return channel ? state(channel).type : TypeId();
  }

  /// Gives up a used channel, which must have the type that is wanted.
  bool give(ChannelId channel, SessionFailure about) {
    if (channel == provided()) {
      about.kind = GivesProvided;
      return fail(about);
    }
    if (!(about.type = typeOf(channel, about)))
      return false;
    if (!types_.equal(about.type, about.wanted)) {
      about.kind = TypeMismatch;
      return fail(about);
    }
    set(channel, {});
    return true;
  }

  bool bind(ChannelId channel, TypeId type) {
    const ChannelId hidden = core_.channels[channel].shadowed;
    if (hidden && state(hidden).type)
      return fail(Rebound, state(hidden).type);
    set(channel, type);
    return true;
  }

  bool nothingLeft() {
    if (openCount_ == 1)
      return true;
    SessionFailure failure{LeftOpen};
    for (const ChannelId channel : proc_.channels)
      if (channel != provided() && state(channel).type)
        failure.open.emplace_back(channel, state(channel).type);
    return fail(std::move(failure));
  }

  /// ⊕R, &L
  bool select(const Action &action, TypeId type) {
    if (types_.shape(type).data && core_.operandsOf(action).empty())
      return fail(WrongAction, type);
    const TypeId next = types_.after(types_.shape(type), action.tag);
    if (!next)
      return fail(UnknownLabel, type);
    set(action.channel, next);
    return true;
  }

  /// ⊕L, &R: the labels. `branches` checks the other premises.
  bool caseOf(const Action &action, TypeId type) {
    const Type &choice = types_.shape(type);
    bool known = true;
    size_t covered = 0;
    for (const BranchId id : action.branches) {
      covered += core_.branches[id].labels;
      if (!types_.after(choice, core_.branches[id].name))
        known = fail({.kind = UnknownLabel, .type = type, .branch = id});
    }
    if (!known || covered == choice.options.size() || proc_.faulty)
      return known;
    return fail(MissingBranches, type);
  }

  /// ⊗R, ⊸L
  bool send(const Action &action, const Type &shape) {
    if (action.given == action.channel)
      return fail(SentAlongItself);
    set(action.channel, shape.next);
    return give(action.given, {.wanted = shape.payload, .subject = SessionFailure::Given});
  }

  /// ⊗L, ⊸R
  bool receive(const Action &action, const Type &shape) {
    set(action.channel, shape.next);
    return bind(action.bound, shape.payload);
  }

  /// 1L
  bool wait(const Action &action) {
    set(action.channel, {});
    return true;
  }

  /// Fwd
  bool forward(const Action &action) {
    if (action.channel != provided())
      return fail(NotProvided);
    const TypeId type = typing_.type[current_] = typeOf(action.channel);
    return give(action.given, {.wanted = type, .subject = SessionFailure::Given}) && nothingLeft();
  }

  /// Spawn
  bool spawn(const Action &action) {
    const Call &call = core_.calls[action.call];
    if (!call.callee.id || !hasSoundHeader(core_.callee(action)))
      return false;
    const Proc &callee = core_.callee(action);
    for (size_t i = 0; i < call.arguments.size(); ++i)
      if (!give(core_.argumentsOf(call)[i].id, {.wanted = callee.used()[i].type,
                                                .subject = SessionFailure::Argument,
                                                .argument = i}))
        return false;
    return bind(action.bound, typing_.type[current_] = callee.provided().type);
  }

  bool step(const Action &action) {
    if (action.kind == Action::Hole)
      return false;
    // These actions leave all channels as they are.
    if (action.isSilent() || action.kind == Action::Stop)
      return true;
    if (action.calls())
      return spawn(action);
    if (action.kind == Action::Forward)
      return forward(action);
    const TypeId type = typing_.type[current_] = typeOf(action.channel);
    if (!type)
      return false;
    const Type &shape = types_.shape(type);
    if (action.kind != actionFor(shape, action.channel == provided()))
      return fail(WrongAction, type);
    switch (action.kind) {
    case Action::Select:
    case Action::Release: return select(action, type);
    case Action::Case: return caseOf(action, type);
    case Action::Send: return send(action, shape);
    case Action::Receive: return receive(action, shape);
    case Action::Wait: return wait(action);
    case Action::Input: set(action.channel, shape.next); return true;
    default: return nothingLeft(); // 1R
    }
  }

  /// Also where the labels are wrong, since an error inside a branch is a separate one.
  bool branches(const Action &action, TypeId type) {
    if (!type || actionFor(types_.shape(type), action.channel == provided()) != Action::Case)
      return false;
    bool holds = true;
    for (const BranchId id : action.branches) {
      const Branch &branch = core_.branches[id];
      const size_t size = trail_.size();
      if (const TypeId next = types_.after(types_.shape(type), branch.name)) {
        set(action.channel, next);
        holds &= goesOn_ && body(branch.actions[0]);
      }
      undoTo(size);
    }
    return holds;
  }

  /// What follows a test of data is judged once for each Merge. Gives the Merge that is left to
  /// judge.
  ActionId ifOnData(ActionId id, bool &holds) {
    const size_t start = ifStarts_[id] = trail_.size();
    const auto judge = [&](ActionId first) {
      holds &= goesOn_ && body(first);
      undoTo(start);
    };
    for (const Branch &branch : core_.branches.slice(core_.actions[id].branches))
      judge(branch.actions[0]);
    ActionId last;
    for (const auto &[merge, changes] : arrivals_[id]) {
      if (last)
        judge(last);
      for (const auto &[channel, now] : changes) {
        trail_.emplace_back(channel, state(channel));
        assign(channel, now);
      }
      last = merge;
    }
    arrivals_.erase(id);
    ifStarts_.erase(id);
    return last;
  }

  /// Each way into a Merge must have changed the same channels, to equal types, and have left none
  /// of its own open.
  void jump(ActionId id) {
    const ActionId merge = core_.next(id);
    const ActionId fork = core_.forkOf(merge);
    std::map<ChannelId, Usage> atFork;
    for (const auto &[channel, before] : std::span(trail_).subspan(ifStarts_.at(fork)))
      atFork.try_emplace(channel, before);
    std::map<ChannelId, Usage> changes;
    invariants_.action = id;
    for (const auto &[channel, before] : atFork) {
      invariants_.require(Invariant::MergeChannels, before.type || !state(channel).type);
      changes[channel] = state(channel);
    }
    const std::map<ChannelId, Usage> &first =
        arrivals_[fork].try_emplace(merge, changes).first->second;
    const auto classOf = [&](TypeId type) { return type ? types_.classOf(type) : TypeClass(); };
    for (const auto &[channel, expected] : first)
      invariants_.require(Invariant::MergeChannels,
                          classOf(expected.type) == classOf(state(channel).type));
    for (const auto &[channel, before] : atFork)
      invariants_.require(Invariant::MergeChannels,
                          first.contains(channel) ||
                              classOf(before.type) == classOf(state(channel).type));
  }

  bool body(ActionId id) {
    bool all = true;
    while (id) {
      if (!line(id))
        return false;
      if (core_.actions[id].kind == Action::Jump)
        jump(id);
      id = core_.actions[id].tests() ? ifOnData(id, all) : ActionId();
    }
    return all;
  }

  /// Leaves `id` at the last action of the line.
  bool line(ActionId &id) {
    for (;; id = id.next()) {
      const Action &action = core_.actions[current_ = id];
      const bool holds = step(action);
      typing_.verdict[id] = holds ? Typing::Holds : Typing::Fails;
      if (action.kind == Action::Case)
        return branches(action, typing_.type[id]) && holds;
      if (!holds || !action.continues())
        return holds;
    }
  }

  const Core &core_;
  const TypeGraph &types_;
  Typing &typing_;
  const Proc &proc_;
  Invariants &invariants_;
  const Report &report_;
  bool goesOn_ = true;
  std::vector<Usage> states_;
  std::vector<std::pair<ChannelId, Usage>> trail_;
  int openCount_ = 0;
  /// For each `if` on data that is open: where the trail was, and what each of its Merges starts
  /// with.
  std::map<ActionId, size_t> ifStarts_;
  std::map<ActionId, std::map<ActionId, std::map<ChannelId, Usage>>> arrivals_;
  ActionId current_;
};

} // namespace

bool checkSession(const Core &core, Judgments &judgments, const Proc &proc, Invariants &invariants,
                  const std::function<bool(const SessionFailure &)> &report) {
  return SessionChecker(core, judgments, proc, invariants, report).check();
}

} // namespace sintegrity::kernel
