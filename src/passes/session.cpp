// The `session` pass: linear session typing, the paper's rules in black. A rule on the provided
// channel (R) and its mirror on a used channel (L) differ only in who sends, so they share a
// function. Each path of a body stops at its first error.
#include "passes.h"
#include "sintegrity/errors/session_errors.h"
#include "sintegrity/errors/uncounted_loops.h"
#include "sintegrity/errors/which_branch.h"
#include "sintegrity/expand/expand.h"

#include <algorithm>
#include <set>

namespace sintegrity {
namespace {

class SessionChecker {
public:
  SessionChecker(Unit &unit, const Proc &proc, Diagnostics &diagnostics,
                 std::map<ActionId, Diagnostic *> &failures)
      : program_(unit.program), types_(*unit.facts.types), typing_(*unit.facts.typing), proc_(proc),
        diagnostics_(unit.diagnostics), errors_(unit, proc, diagnostics), failures_(failures),
        states_(proc.channels.size()) {}

  bool check() {
    if (!hasSoundHeader(proc_))
      return false;
    for (const Parameter &parameter : proc_.parameters)
      set(parameter.channel, parameter.type);
    return body(proc_.actions[0]);
  }

private:
  struct State {
    /// None while the channel is not open.
    TypeId type;
    ActionId lastAction;
  };

  bool hasSoundHeader(const Proc &proc) const {
    return proc.hasHeader() &&
           std::all_of(proc.parameters.begin(), proc.parameters.end(),
                       [&](const Parameter &parameter) { return types_.classOf(parameter.type); });
  }

  State &state(ChannelId channel) { return states_[proc_.channels.position(channel)]; }
  ChannelId provided() const { return proc_.provided().channel; }

  void assign(ChannelId channel, State next) {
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

  /// The type of an open channel, or none.
  TypeId typeOf(const Ref<ChannelId> &channel) {
    if (channel.id && !state(channel.id).type)
      errors_.gone(channel, program_.actions[state(channel.id).lastAction]);
    return channel.id ? state(channel.id).type : TypeId();
  }

  /// Gives up a used channel, which must have the type `wanted`.
  template <class Demand>
  bool give(const Action &action, const Ref<ChannelId> &channel, TypeId wanted,
            std::string_view how, const Demand &demand) {
    if (channel.id == provided()) {
      errors_.givesProvided(channel, how);
      return false;
    }
    const TypeId type = typeOf(channel);
    if (!type)
      return false;
    if (!types_.equal(type, wanted)) {
      errors_.mismatch(action, channel, type, demand(), wanted);
      return false;
    }
    set(channel.id, {});
    return true;
  }

  bool bind(ChannelId channel, TypeId type) {
    const ChannelId hidden = program_.channels[channel].shadowed;
    if (hidden && state(hidden).type) {
      errors_.rebound(channel, state(hidden).type);
      return false;
    }
    set(channel, type);
    return true;
  }

  bool nothingLeft(const Action &action) {
    if (openCount_ == 1)
      return true;
    std::vector<std::pair<ChannelId, TypeId>> open;
    for (const ChannelId channel : proc_.channels)
      if (channel != provided() && state(channel).type)
        open.emplace_back(channel, state(channel).type);
    errors_.leftOpen(action, open);
    return false;
  }

  /// ⊕R, &L
  bool select(const Action &action, TypeId type) {
    if (types_.shape(type).data && program_.operandsOf(action).empty()) {
      errors_.wrongAction(action, type);
      return false;
    }
    const TypeId next = types_.after(types_.shape(type), action.tag);
    if (next)
      set(action.channel, next);
    else
      errors_.unknownLabel(action, program_.writtenTag(action), type);
    return bool(next);
  }

  /// ⊕L, &R: the labels. `branches` checks the other premises.
  bool caseOf(const Action &action, TypeId type) {
    const Type &choice = types_.shape(type);
    bool known = true;
    size_t covered = 0;
    for (const Branch &branch : program_.branches.slice(action.branches)) {
      covered += branch.labels;
      if (!types_.after(choice, branch.name)) {
        errors_.unknownLabel(action, branch, type);
        known = false;
      }
    }
    if (!known || covered == choice.options.size() || proc_.faulty)
      return known;
    errors_.missingBranches(action, type);
    return false;
  }

  /// ⊗R, ⊸L
  bool send(const Action &action, const Type &shape) {
    if (action.given == action.channel) {
      errors_.sentAlongItself(action);
      return false;
    }
    set(action.channel, shape.next);
    return give(action, program_.writtenOther(action), shape.payload, "sent",
                [&] { return fmt::format("'{}' carries", program_.spell(action.channel)); });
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
    if (action.channel != provided()) {
      errors_.notProvided(action);
      return false;
    }
    const TypeId type = typing_.type[current_] = typeOf(program_.writtenChannel(action));
    return give(action, program_.writtenOther(action), type, "the source of a forward",
                [&] { return fmt::format("'{}' needs", program_.spell(action.channel)); }) &&
           nothingLeft(action);
  }

  /// Spawn
  bool spawn(const Action &action) {
    const Call &call = program_.calls[action.call];
    if (!call.callee.id || !hasSoundHeader(program_.callee(action)))
      return false;
    const Proc &callee = program_.callee(action);
    for (size_t i = 0; i < call.arguments.size(); ++i)
      if (!give(action, program_.argumentsOf(call)[i], callee.used()[i].type, "passed to a call",
                [&] {
                  return fmt::format("the parameter '{}' of '{}' has",
                                     program_.spell(callee.used()[i].channel),
                                     program_.spell(callee));
                }))
        return false;
    return bind(action.bound, typing_.type[current_] = callee.provided().type);
  }

  bool step(const Action &action) {
    if (action.kind == Action::Hole)
      return false;
    // Expansion has judged the sorts of data. These actions leave all channels as they are.
    if (action.isSilent() || action.kind == Action::Stop)
      return true;
    if (action.calls())
      return spawn(action);
    if (action.kind == Action::Forward)
      return forward(action);
    const TypeId type = typing_.type[current_] = typeOf(program_.writtenChannel(action));
    if (!type)
      return false;
    const Type &shape = types_.shape(type);
    if (action.kind != actionFor(shape, action.channel == provided()) ||
        action.echoes != (shape.release == Type::Echo)) {
      errors_.wrongAction(action, type);
      return false;
    }
    switch (action.kind) {
    case Action::Select:
    case Action::Release: return select(action, type);
    case Action::Case: return caseOf(action, type);
    case Action::Send: return send(action, shape);
    case Action::Receive: return receive(action, shape);
    case Action::Wait: return wait(action);
    case Action::Input: set(action.channel, shape.next); return true;
    default: return nothingLeft(action); // 1R
    }
  }

  /// Also where the labels are wrong, since an error inside a branch is a separate one.
  bool branches(const Action &action, TypeId type) {
    if (!type || actionFor(types_.shape(type), action.channel == provided()) != Action::Case)
      return false;
    bool holds = true;
    for (const BranchId id : action.branches) {
      const Branch &branch = program_.branches[id];
      const size_t size = trail_.size();
      if (const TypeId next = types_.after(types_.shape(type), branch.name)) {
        set(action.channel, next);
        holds &= !diagnostics_.full() && body(branch.actions[0]);
      }
      undoTo(size);
    }
    return holds;
  }

  /// What follows an `if` on data is judged once for each Merge. Expansion merges only ways with
  /// equal types, so any one Jump tells what has changed since the `if`. Gives the Merge that is
  /// left to judge.
  ActionId ifOnData(ActionId id, bool &holds) {
    const size_t start = ifStarts_[id] = trail_.size();
    const auto judge = [&](ActionId first) {
      holds &= !diagnostics_.full() && body(first);
      undoTo(start);
    };
    for (const Branch &branch : program_.branches.slice(program_.actions[id].branches))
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

  void jump(ActionId id) {
    const ActionId merge = program_.next(id);
    const ActionId fork = program_.forkOf(merge);
    if (const auto [changes, isFirst] = arrivals_[fork].try_emplace(merge); isFirst)
      for (const auto &[channel, before] : std::span(trail_).subspan(ifStarts_.at(fork)))
        changes->second[channel] = state(channel);
  }

  bool body(ActionId id) {
    bool all = true;
    while (id) {
      if (!line(id))
        return false;
      if (program_.actions[id].kind == Action::Jump)
        jump(id);
      id = program_.actions[id].kind == Action::If ? ifOnData(id, all) : ActionId();
    }
    return all;
  }

  /// Leaves `id` at the last action of the line.
  bool line(ActionId &id) {
    for (;; id = id.next()) {
      const Action &action = program_.actions[current_ = id];
      const size_t errors = diagnostics_.errorCount();
      const bool holds = step(action);
      if (diagnostics_.errorCount() > errors && !diagnostics_.full())
        failures_.emplace(id, &diagnostics_.all().back());
      typing_.verdict[id] = holds ? Typing::Holds : Typing::Fails;
      if (action.kind == Action::Case)
        return branches(action, typing_.type[id]) && holds;
      if (!holds || !action.continues())
        return holds;
    }
  }

  const Program &program_;
  const TypeGraph &types_;
  Typing &typing_;
  const Proc &proc_;
  Diagnostics &diagnostics_;
  SessionErrors errors_;
  std::map<ActionId, Diagnostic *> &failures_;
  std::vector<State> states_;
  std::vector<std::pair<ChannelId, State>> trail_;
  int openCount_ = 0;
  /// For each `if` on data that is open: where the trail was, and what each of its Merges starts
  /// with.
  std::map<ActionId, size_t> ifStarts_;
  std::map<ActionId, std::map<ActionId, std::map<ChannelId, State>>> arrivals_;
  ActionId current_;
};

} // namespace

void passes::session(Unit &unit) {
  const Program &program = unit.program;
  const std::set<ast::ProcId> unexpanded = expand::bodies(unit);
  Typing &typing =
      unit.facts.typing.emplace(Typing{Table<ActionId, Typing::Verdict>(program.actions.size()),
                                       Table<ActionId, TypeId>(program.actions.size()),
                                       {}});
  // A faulty body is followed as far as it goes, in silence: an editor still wants its types.
  Diagnostics silence(0);
  std::map<ActionId, Diagnostic *> failures;
  Summaries summaries(program);
  for (const ProcId id : program.procs.ids()) {
    const ActionId unassigned = deriveDependencies(program, id, summaries, unit.facts.data);
    const Proc &proc = program.procs[id];
    bool holds = false;
    if (!unit.diagnostics.full())
      inInstance(unit, id, [&] {
        holds =
            SessionChecker(unit, proc, proc.faulty ? silence : unit.diagnostics, failures).check();
      });
    assert((holds || unit.hasErrors()) && "a body that is not typed has an error");
    typing.typed.add(holds && !unassigned && !proc.faulty &&
                     !unexpanded.contains(program.originOf(id).definition));
    if (typing.typed[id])
      unit.facts.approve(id, Pass::Session);
  }
  noteFailingBranches(unit, failures);
  blameUncountedLoops(unit, failures);
}

} // namespace sintegrity
