// Follows the types only as far as `_` and `regrade` need them. Where a step breaks its protocol,
// a type becomes unknown, and the session rules then report that step.
#include "expand.h"

#include "sintegrity/analysis/context.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// A body may grow this many times over before it counts towards the limit on copies.
constexpr size_t freeGrowth = 16;

struct PastLimit {
  Span span;
  std::string limit;
};

class Expander {
public:
  explicit Expander(Unit &unit)
      : program_(unit.program), types_(*unit.facts.types), diagnostics_(unit.diagnostics),
        wildcard_(program_.names.find("_")), scope_(program_.names.size()) {}

  std::set<ProcId> run() {
    for (const ProcId id : program_.writtenProcs)
      if (program_.procs[id].sugared)
        expand(id);
    return std::move(failed_);
  }

private:
  /// A process whose body is still to be written, from a written action on.
  struct Part {
    ProcId proc;
    ActionId start;
  };
  struct Change {
    ChannelId channel;
    /// None if the channel was not open.
    std::optional<TypeId> type;
    bool bound = false;
  };

  void expand(ProcId id) {
    const Proc original = program_.procs[written_ = id];
    for (const ActionId action : original.written)
      if (const Action &step = program_.actions[action]; step.unreachable)
        fail(code::neverReached, step.span)
            .note(program_.actions[step.previous].span,
                  program_.actions[step.previous].kind == Action::Case
                      ? "every branch of this case ends"
                      : "the process ends here")
            .help("remove it, or move it before the process ends");
    const uint32_t actions = program_.actions.size();
    const uint32_t procs = program_.procs.size();
    end_ = actions + freeGrowth * original.written.size() + spare_;
    parts_ = {{id, original.written[0]}};
    regrades_.clear();
    defaults_.clear();
    try {
      for (size_t i = 0; i < parts_.size(); ++i) // NOLINT(modernize-loop-convert): it grows.
        write(parts_[i]);
      spare_ = std::min(spare_, end_ - program_.actions.size());
      warnOfUnusedDefaults();
    } catch (const PastLimit &past) {
      undoTo(0);
      spare_ = 0;
      program_.actions.truncate(actions);
      program_.procs.truncate(procs);
      program_.procs[id] = original;
      program_.procs[id].actions = {program_.actions.add({}).index, actions + 1};
      fail(code::limitExceeded, past.span, past.limit)
          .help("what follows a case is copied into each branch that goes on; a 'regrade' after a "
                "case stops the copying");
    }
  }

  template <class... Arguments>
  Diagnostic &fail(const Code &code, Span span, const Arguments &...arguments) {
    failed_.insert(written_);
    return (program_.procs[written_].faulty ? silence_ : diagnostics_)
        .report(code, span, arguments...);
  }

  void warnOfUnusedDefaults() {
    for (const auto &[id, used] : defaults_)
      if (const Action &action = program_.actions[id]; !used && !program_.procs[written_].faulty)
        diagnostics_
            .report(code::unusedDefault, program_.branches[BranchId(action.branches.last - 1)].span,
                    program_.spell(action.channel))
            .help("the other branches name every label, so this one never runs and is not checked");
  }

  void write(Part part) {
    const uint32_t channels = program_.channels.size();
    const uint32_t actions = program_.actions.size();
    for (Parameter &parameter : program_.procs[part.proc].parameters)
      parameter.channel = bind(program_.channels[parameter.channel], parameter.type);
    provided_ = ChannelId(channels);
    sequence(part.start, {}, 0);
    undoTo(0);
    program_.procs[part.proc].channels = program_.channels.since(channels);
    program_.procs[part.proc].actions = program_.actions.since(actions);
  }

  void set(ChannelId channel, std::optional<TypeId> type) {
    const auto known = open_.find(channel);
    if (known == open_.end())
      return;
    trail_.push_back({channel, known->second});
    if (type)
      known->second = *type;
    else
      open_.erase(known);
  }

  ChannelId bind(Word word, TypeId type) {
    const ChannelId id = program_.channels.add({word, scope_[word.name]});
    open_[scope_[word.name] = id] = type;
    trail_.push_back({id, {}, true});
    return id;
  }

  void undoTo(size_t size) {
    for (; trail_.size() > size; trail_.pop_back()) {
      const auto [channel, type, bound] = trail_.back();
      if (bound)
        scope_[program_.channels[channel].name] = program_.channels[channel].shadowed;
      if (type)
        open_[channel] = *type;
      else
        open_.erase(channel);
    }
  }

  /// Null if the channel is gone, or its type is unknown.
  const Type *shapeOf(ChannelId channel) const {
    const auto known = open_.find(channel);
    return known != open_.end() && known->second && types_.classOf(known->second)
               ? &types_.shape(known->second)
               : nullptr;
  }

  void resolve(Ref<ChannelId> &channel) {
    const ChannelId binder = std::exchange(channel.id, scope_[channel.name]);
    if (binder && !channel.id)
      fail(code::unknownChannel, channel.span, program_.spell(channel))
          .note(program_.channels[binder].span, "it is bound here, but is not open on every path")
          .help("what follows a case runs after each branch that goes on, and what follows a "
                "'regrade' has only the channels that are still open");
  }

  ActionId append(Action action, ActionId previous) {
    if (program_.actions.size() >= end_)
      throw PastLimit{program_.procs[written_].span,
                      fmt::format("{} copied steps", limits::copiedSteps)};
    action.previous = previous;
    action.rest = {};
    return program_.actions.add(action);
  }

  /// The action with the channels of this path, whose types it moves on.
  Action follow(Action action) {
    if (action.channel.name)
      resolve(action.channel);
    if (action.tail && action.kind == Action::Forward)
      action.other.id = ChannelId(program_.channels.size() - 1);
    else if (action.other.name && !action.binds())
      resolve(action.other);
    const Type *shape = shapeOf(action.channel.id);
    TypeId bound = shape ? shape->payload : TypeId();
    if (action.call) {
      Call call = program_.calls[action.call];
      for (Ref<ChannelId> &argument : call.arguments)
        resolve(argument);
      end_ -= std::min(end_, call.arguments.size() / freeGrowth);
      bound = call.callee.id ? program_.callee(action).provided().type : TypeId();
      action.call = program_.calls.add(std::move(call));
    } else if (action.continues()) {
      const bool fits = shape && shape->isChoice() == (action.kind == Action::Select);
      set(action.channel.id, fits ? types_.after(*shape, action.tag.name) : TypeId());
    }
    program_.forEachConsumed(action, [&](const Ref<ChannelId> &gone) { set(gone.id, {}); });
    if (action.binds())
      action.other.id =
          action.tail ? program_.channels.add({action.other, {}}) : bind(action.other, bound);
    return action;
  }

  void sequence(ActionId from, ActionId previous, size_t depth) {
    while (true) {
      const Action action = program_.actions[from];
      if (action.kind == Action::Case)
        return caseOf(from, previous, depth);
      if (action.kind == Action::Regrade)
        return regrade(from, previous);
      if (action.kind == Action::Rejoin && !action.rest)
        return doesNotEnd(action.span, previous);
      if (action.kind == Action::Rejoin) {
        from = action.rest;
        continue;
      }
      previous = append(follow(action), previous);
      if (!action.continues())
        return;
      from = from.next();
    }
  }

  void doesNotEnd(Span last, ActionId previous) {
    fail(code::doesNotEnd, last)
        .help(fmt::format("each path ends with 'close {0}', 'forward CHANNEL to {0}' or a tail "
                          "call, 'instantiate {0} = ...'",
                          program_.spell(provided_)));
    append({.span = {last.end, last.end}}, previous);
  }

  /// The written branches, with one for each label that `_` stands for.
  std::vector<Branch> branchesOf(ActionId written, const Type *choice) {
    const IdRange<BranchId> ids = program_.actions[written].branches;
    std::vector<Branch> branches(program_.branches.begin() + ids.first,
                                 program_.branches.begin() + ids.last);
    if (branches.empty() || branches.back().name != wildcard_)
      return branches;
    Branch other = branches.back();
    branches.pop_back();
    if (!choice)
      return branches;
    std::set<Name> named;
    for (const Branch &branch : branches)
      named.insert(branch.name);
    for (const OptionId option : choice->options)
      if (!named.contains(other.name = program_.options[option].name))
        branches.push_back(other);
    defaults_[written] |= branches.size() >= ids.size();
    return branches;
  }

  void caseOf(ActionId written, ActionId previous, size_t depth) {
    Action action = follow(program_.actions[written]);
    if (depth == limits::nesting)
      throw PastLimit{action.span, fmt::format("{} cases on one path", limits::nesting)};
    const Type *shape = shapeOf(action.channel.id);
    const Type *choice = shape && shape->isChoice() ? shape : nullptr;
    std::vector<Branch> branches = branchesOf(written, choice);
    action.branches = program_.branches.extend(branches.size());
    const ActionId id = append(action, previous);
    for (size_t i = 0; i < branches.size(); ++i) {
      const size_t size = trail_.size();
      const uint32_t first = program_.actions.size();
      const TypeId next = choice ? types_.after(*choice, branches[i].name) : TypeId();
      set(action.channel.id, next);
      if (next)
        sequence(branches[i].actions[0], id, depth + 1);
      else
        append({}, id);
      undoTo(size);
      branches[i].actions = program_.actions.since(first);
      program_.branches[action.branches[i]] = branches[i];
    }
  }

  /// The process for what follows a `regrade`, with the channels that are open now. None if one
  /// has no type.
  ProcId partAfter(ActionId written) {
    std::vector<std::pair<Name, TypeClass>> names;
    for (const auto &[channel, type] : open_) {
      if (!shapeOf(channel) || scope_[program_.channels[channel].name] != channel)
        return {};
      names.emplace_back(program_.channels[channel].name, types_.classOf(type));
    }
    if (!open_.contains(provided_))
      return {};
    std::sort(names.begin(), names.end());
    end_ -= std::min(end_, names.size() / freeGrowth);
    ProcId &id = regrades_[{written, std::move(names)}];
    if (id)
      return id;
    const Proc &around = program_.procs[written_];
    const Span span = program_.actions[written].span;
    const Label leftOut{{span.end, span.end}};
    Proc part{{{around.name, span}, around.extent, around.faulty}, around.theory, {}, leftOut};
    part.generic = true;
    part.enclosing = written_;
    for (const auto &[channel, type] : open_)
      part.parameters.push_back({channel, type, leftOut});
    parts_.push_back({id = program_.procs.add(std::move(part)), written.next()});
    return id;
  }

  void regrade(ActionId written, ActionId previous) {
    const Span span = program_.actions[written].span;
    const ProcId id = partAfter(written);
    if (!id) {
      append({.span = span}, previous);
      return;
    }
    const auto named = [&](ChannelId channel) {
      const Name name = program_.channels[channel].name;
      return Ref<ChannelId>{{name, span}, scope_[name]};
    };
    Call call{{program_.procs[id], id}, span};
    for (const Parameter &parameter : program_.procs[id].used())
      call.arguments.push_back(named(parameter.channel));
    const Ref<ChannelId> provided = named(provided_);
    const Ref<ChannelId> fresh{provided, program_.channels.add({provided, {}})};
    previous = append({.kind = Action::Spawn,
                       .tail = true,
                       .span = span,
                       .other = fresh,
                       .call = program_.calls.add(std::move(call))},
                      previous);
    append(
        {.kind = Action::Forward, .tail = true, .span = span, .channel = provided, .other = fresh},
        previous);
  }

  Program &program_;
  const TypeGraph &types_;
  Diagnostics &diagnostics_;
  Diagnostics silence_{0};
  Name wildcard_;
  std::set<ProcId> failed_;
  size_t spare_ = limits::copiedSteps;

  // The written process under way.
  ProcId written_;
  /// The table of actions may grow to this size.
  size_t end_ = 0;
  std::vector<Part> parts_;
  std::map<std::pair<ActionId, std::vector<std::pair<Name, TypeClass>>>, ProcId> regrades_;
  /// Whether the `_` of a case stands for a label in any copy.
  std::map<ActionId, bool> defaults_;

  // The path under way.
  ChannelId provided_;
  Table<Name, ChannelId> scope_;
  Context open_;
  std::vector<Change> trail_;
};

} // namespace

std::set<ProcId> expandBodies(Unit &unit) {
  return unit.program.shorthands.empty() ? std::set<ProcId>() : Expander(unit).run();
}

} // namespace sintegrity
