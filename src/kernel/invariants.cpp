// The form of types, headers and bodies.
#include "invariants.h"

namespace sintegrity::kernel {

MisplacedRelease findMisplacedRelease(const Core &core, const TypeGraph &types, const Type &outer) {
  std::vector<TypeId> parts{outer.payload, outer.next};
  for (const Option &option : core.options.slice(outer.options))
    if (option.next != parts.back())
      parts.push_back(option.next);
  for (const TypeId part : parts) {
    if (!part || !types.classOf(part))
      continue;
    const Type &inner = types.shape(part);
    if (!outer.releases && inner.releases)
      return MisplacedRelease::InsideProtocol;
    if (outer.releases && !inner.releases && inner.kind != Type::One)
      return MisplacedRelease::BeforeMessages;
  }
  return MisplacedRelease::None;
}

void Invariants::checkType(const Type &type) const {
  for (const TypeId part : {type.payload, type.next})
    requireIn(core_.types.ids(), part);
  requireIn(core_.options.ids(), type.options);
  requireIn(core_.typeDefs.ids(), type.definition);
  requireIn(core_.data.types.ids(), type.data);
  requireIn(core_.levels.ids(), type.level);
  const bool carriesData = type.kind == Type::DataTensor || type.kind == Type::DataLolli;
  require(Invariant::Fields,
          type.options.empty() != type.isChoice() && bool(type.payload) == type.carriesChannel() &&
              bool(type.data) == carriesData &&
              bool(type.next) == (carriesData || type.carriesChannel()) &&
              (!type.level || (carriesData && !type.releases)) &&
              (!type.releases || type.kind == Type::With || type.kind == Type::DataLolli));
  for (const Option &option : core_.options.slice(type.options))
    require(Invariant::Ids, core_.types.ids().contains(option.next));
}

void Invariants::checkTerm(TermId term, TheoryId theory) const {
  requireIn(core_.terms.ids(), term);
  for (const Atom &atom : core_.atoms.slice(term ? core_.terms[term].atoms : IdRange<AtomId>())) {
    requireIn(core_.levels.ids(), atom.level);
    requireIn(theory ? core_.theories[theory].variables : IdRange<VariableId>(), atom.variable);
  }
}

void Invariants::checkHeader(const Proc &proc) const {
  requireIn(core_.theories.ids(), proc.theory.id);
  requireIn(core_.channels.ids(), proc.channels);
  requireIn(core_.actions.ids(), proc.actions);
  require(Invariant::Ids, core_.data.registers.ids().contains(proc.registers));
  for (size_t slot = 0; slot < proc.slots(); ++slot) {
    checkTerm(proc.label(slot).confidentiality, proc.theory.id);
    checkTerm(proc.label(slot).integrity, proc.theory.id);
  }
  for (const Parameter &parameter : proc.parameters)
    requireIn(core_.types.ids(), parameter.type);
  std::set<RegisterId> locations;
  for (const DataParameter &parameter : proc.data) {
    requireIn(core_.data.types.ids(), parameter.type);
    requireIn(core_.registersOf(proc).ids(), parameter.location);
    require(Invariant::BoundOnce,
            !parameter.location || locations.insert(parameter.location).second);
    require(Invariant::Sorts,
            !parameter.type || core_.data.types[parameter.type].sort == parameter.sort);
  }
}

void Invariants::checkTables() const {
  for (const Type &type : core_.types)
    checkType(type);
  // Facts are kept by channel and by action, so no two processes may share one.
  Table<ChannelId, bool> ownsChannel(core_.channels.size());
  Table<ActionId, bool> ownsAction(core_.actions.size());
  const auto claim = [&](auto &owned, auto ids) {
    for (const auto id : ids) {
      require(Invariant::Ids, !owned[id]);
      owned[id] = true;
    }
  };
  for (const Proc &proc : core_.procs) {
    checkHeader(proc);
    claim(ownsChannel, proc.channels);
    claim(ownsAction, proc.actions);
  }
  requireIn(core_.calls.ids(), core_.main);
  if (core_.main)
    checkCall(core_.calls[core_.main], nullptr);
}

/// `exec` has no caller.
void Invariants::checkCall(const Call &call, const Proc *caller) const {
  requireIn(core_.procs.ids(), call.callee.id);
  requireIn(core_.arguments.ids(), call.arguments);
  requireIn(core_.terms.ids(), call.terms);
  if (!call.callee.id)
    return;
  const Proc &callee = core_.procs[call.callee.id];
  const TheoryId theory = caller ? caller->theory.id : TheoryId();
  for (const Ref<ChannelId> &argument : core_.argumentsOf(call))
    requireIn(caller ? caller->channels : IdRange<ChannelId>(), argument.id);
  require(Invariant::Fields, !caller || call.arguments.size() + 1 == callee.parameters.size());
  if (call.open || !callee.theory.id || core_.theories[callee.theory.id].faulty ||
      (caller && !theory))
    return;
  for (const TermId term : call.terms)
    checkTerm(term, theory);
  require(Invariant::Fields,
          call.terms.size() == core_.theories[callee.theory.id].variables.size() ||
              (call.terms.empty() && callee.theory.id == theory));
}

void Invariants::checkAction(const Action &own, const Proc &proc) const {
  require(Invariant::Ids,
          own.kind < Action::kinds.size() && core_.data.actions.ids().contains(own.data));
  const DataAction &data = core_.dataOf(own);
  const auto bit = [](Action::Field field, auto isSet) { return isSet ? unsigned{field} : 0; };
  const unsigned optional = bit(Action::Channel, own.channel) | bit(Action::Given, own.given) |
                            bit(Action::Tag, own.tag) |
                            bit(Action::Operands, data.operands.size()) |
                            bit(Action::Tail, own.tail) | bit(Action::Branches, own.merged);
  const unsigned required = bit(Action::Bound, own.bound) |
                            bit(Action::Branches, own.branches.size()) |
                            bit(Action::Callee, own.call) | bit(Action::Result, data.result.id) |
                            bit(Action::Instructions, data.code) |
                            bit(Action::ToMerge, data.toMerge) | bit(Action::FromIf, data.fromIf);
  // An error of the text may leave out only these, and the branches of a case.
  const unsigned mayLack = Action::Channel | Action::Given | Action::Tag | Action::Operands |
                           Action::Tail | bit(Action::Branches, own.kind == Action::Case);
  const unsigned fields = own.description().fields;
  require(Invariant::Fields,
          ((optional | required) & ~fields) == 0 && (fields & ~mayLack & ~required) == 0);
  for (const ChannelId channel : {own.channel, own.given, own.bound})
    requireIn(proc.channels, channel);
  requireIn(core_.branches.ids(), own.branches);
  requireIn(core_.labelGraph.nodes.ids(), own.merged);
  requireIn(core_.calls.ids(), own.call);
  requireIn(core_.data.operands.ids(), data.operands);
  requireIn(core_.registersOf(proc).ids(), data.result.id);
  for (const Ref<RegisterId> &operand : core_.operandsOf(own))
    require(Invariant::Ids, core_.registersOf(proc).ids().contains(operand.id));
  if (own.call)
    checkCall(core_.calls[own.call], &proc);
  if (data.code)
    checkCode(data.code, proc);
}

void Invariants::checkPreorder(const Proc &proc) {
  struct Fork {
    ActionId id;
    size_t branchesBegun = 0;
    /// All its branches have ended, so only its Merges may follow.
    bool isPast = false;
  };
  std::vector<Fork> forks;
  std::map<ActionId, ActionId> firstJumps;
  const auto holds = [&](bool condition) { require(Invariant::Preorder, condition); };
  // The line before `id` has ended. Gives the `previous` of the one that starts there.
  const auto startLine = [&](ActionId id) {
    for (; !forks.empty(); forks.pop_back()) {
      Fork &fork = forks.back();
      const std::span<const Branch> branches =
          core_.branches.slice(core_.actions[fork.id].branches);
      holds(fork.isPast || fork.branchesBegun == 0 ||
            branches[fork.branchesBegun - 1].actions.last == id.index);
      fork.isPast = fork.branchesBegun == branches.size();
      if (!fork.isPast) {
        holds(proc.actions.contains(id) &&
              branches[fork.branchesBegun++].actions.first == id.index);
        return fork.id;
      }
      if (firstJumps.contains(id) && core_.forkOf(id) == fork.id)
        return firstJumps.extract(id).mapped();
    }
    holds(!proc.actions.contains(id));
    return ActionId();
  };
  ActionId previous;
  for (const ActionId id : proc.actions) {
    const Action &own = core_.actions[action = id];
    const Action *before = previous ? &core_.actions[previous] : nullptr;
    holds(own.previous == previous &&
          (own.kind == Action::Merge) == (before && before->kind == Action::Jump));
    holds((own.tail && own.kind == Action::Forward) ==
              (before && before->tail && before->calls()) &&
          (own.tail || own.kind != Action::Regrade));
    if (own.kind == Action::Jump) {
      const ActionId merge = core_.next(id);
      holds(merge > id && proc.actions.contains(merge) &&
            core_.actions[merge].kind == Action::Merge);
      const auto fork = std::ranges::lower_bound(forks, core_.forkOf(merge), {}, &Fork::id);
      holds(fork != forks.end() && fork->id == core_.forkOf(merge) && !fork->isPast &&
            core_.actions[fork->id].kind == Action::If);
      firstJumps.try_emplace(merge, id);
    }
    if (own.forks())
      forks.push_back({id});
    holds(!own.continues() || proc.actions.contains(id.next()));
    previous = own.continues() ? id : startLine(id.next());
  }
}

void Invariants::checkBody(const Proc &proc) {
  require(Invariant::Preorder, !proc.actions.empty());
  std::vector<bool> isBound(proc.channels.size());
  const auto bind = [&](ChannelId channel) {
    require(Invariant::Ids, proc.channels.contains(channel));
    requireIn(proc.channels, core_.channels[channel].shadowed);
    require(Invariant::BoundOnce, !isBound[proc.channels.position(channel)]);
    isBound[proc.channels.position(channel)] = true;
  };
  for (const Parameter &parameter : proc.parameters)
    bind(parameter.channel);
  for (const ActionId id : proc.actions) {
    checkAction(core_.actions[action = id], proc);
    if (core_.actions[id].bound)
      bind(core_.actions[id].bound);
  }
  checkPreorder(proc);
}

} // namespace sintegrity::kernel
