#include "emitter.h"

#include "branch_choice.h"
#include "headers.h"

#include <deque>

namespace sintegrity::expand {
namespace {

class Emitter {
public:
  Emitter(Program &program, const Graph &graph, size_t allowance)
      : program_(program), ast_(program.ast), graph_(graph), choice_(graph, allowance),
        parts_(graph.parts.size()) {}

  bool run(ProcId proc, const std::vector<SlotId> &slots) {
    whole_ = proc;
    for (jobs_.push_back({proc, slots, Graph::entry, &graph_.parameters}); !jobs_.empty();
         jobs_.pop_front())
      write(jobs_.front());
    choice_.addRepresentatives(program_.origins.representatives);
    return merged_;
  }

private:
  using Path = BranchChoice::Path;

  /// A process whose body is still to be written.
  struct Job {
    ProcId proc;
    std::vector<SlotId> slots;
    LinkId entry;
    const std::vector<DataSlot> *data = nullptr;
  };

  /// The Jumps that wait for one Merge.
  struct Arrivals {
    NodeId merge;
    std::vector<ActionId> jumps;
  };

  void write(const Job &job) {
    const uint32_t channels = program_.channels.size();
    const uint32_t actions = program_.actions.size();
    for (size_t i = 0; i < job.slots.size(); ++i) {
      ChannelId &channel = program_.procs[job.proc].parameters[i].channel;
      channel = bind(job.slots[i], program_.channels[channel]);
    }

    current_ = job.proc;
    firstAction_ = actions;
    for (size_t i = 0; i < job.data->size(); ++i)
      program_.procs[job.proc].data[i].location = (*job.data)[i].id;
    line(job.entry, {}, {});
    assert(arrivals_.empty() && "each Jump has its Merge");

    unbindTo(0);
    program_.procs[job.proc].channels = program_.channels.since(channels);
    program_.procs[job.proc].actions = program_.actions.since(actions);
  }

  ChannelId channelIn(SlotId slot) const {
    return slot.index < scope_.size() ? scope_[slot] : ChannelId();
  }

  ChannelId bind(SlotId slot, Word name) {
    scope_.growTo(slot.index + 1);
    bound_.push_back(slot);
    return scope_[slot] = program_.channels.add({name, scope_[slot]});
  }

  void unbindTo(size_t count) {
    for (; bound_.size() > count; bound_.pop_back())
      scope_[bound_.back()] = program_.channels[scope_[bound_.back()]].shadowed;
  }

  Ref<ChannelId> use(SlotId slot, Span span) const {
    assert(channelIn(slot) && "an argument is bound on this path");
    return {{program_.channels[scope_[slot]].name, span}, scope_[slot]};
  }

  /// The process for what follows a `regrade`. It takes the open channels in the order in which
  /// they were bound where it is first called.
  const Job &partAfter(const Node &regrade) {
    Job &part = parts_[regrade.part];
    if (part.proc)
      return part;
    const std::span<const Argument> given = graph_.arguments.slice(regrade.arguments);
    std::vector<Argument> open(given.begin(), given.end());
    std::ranges::sort(open, {}, [&](const Argument &each) { return scope_[each.slot]; });
    open.insert(open.begin(), {regrade.channel, regrade.channelType, {}});
    const Proc &whole = program_.procs[whole_];
    const Label leftOut{{regrade.span.end, regrade.span.end}};
    Proc proc{{{whole.name, regrade.span}, whole.extent, whole.faulty}, whole.theory, {}, leftOut};
    proc.generic = true;
    proc.registers = whole.registers;
    part.data = &graph_.dataOf(regrade).operands;
    for (const DataSlot &each : *part.data)
      proc.data.push_back({each, program_.registersOf(whole)[each.id].sort, {}, leftOut, {}});
    for (const Argument &each : open) {
      proc.parameters.push_back({scope_[each.slot], each.type, leftOut});
      part.slots.push_back(each.slot);
    }
    ProcOrigin origin = program_.originOf(whole);
    origin.kind = ProcOrigin::Part;
    origin.release = regrade.otherType;
    origin.releaser = std::ranges::find(part.slots, regrade.other) - part.slots.begin();
    part.proc = program_.add(std::move(proc), origin);
    part.entry = regrade.links[0];
    jobs_.push_back(part);
    return part;
  }

  Call callOf(const Node &node) {
    const Job *part = node.part ? &partAfter(node) : nullptr;
    const ProcId callee = part ? part->proc : node.callee;
    Call call = node.role == ActionOrigin::Written
                    ? callTo(program_, ast_.calls[ast_.steps[node.step].call], callee)
                    : Call{.callee = {{program_.procs[callee].name, node.span}, callee},
                           .span = node.span,
                           .open = true};
    if (!graph_.dataOf(node).terms.empty())
      call.terms = graph_.dataOf(node).terms;
    const uint32_t first = program_.arguments.size();
    if (part)
      for (const SlotId slot : std::span(part->slots).subspan(1))
        program_.arguments.add(use(slot, node.span));
    else
      for (const Argument &argument : graph_.arguments.slice(node.arguments))
        program_.arguments.add(use(argument.slot, argument.span));
    call.arguments = program_.arguments.since(first);
    return call;
  }

  void setOperands(const Node &node, Action &action) {
    action.channel = channelIn(node.channel);
    if (action.selects())
      action.tag = node.label;
    else if (node.kind == Action::Send || node.kind == Action::Forward)
      action.given = channelIn(node.other);
    else if (action.binds() && !node.tail)
      action.bound =
          bind(node.other, node.role != ActionOrigin::Written
                               ? Word{node.label, node.span}
                               : Word{node.label ? node.label : ast_.steps[node.step].bound.name,
                                      ast_.steps[node.step].bound.span});
  }

  Id<ActionOrigin> originOf(const Node &node, LinkId link) {
    Origins &origins = program_.origins;
    if (node.role == ActionOrigin::Written && node.step && !node.shared &&
        graph_.links[link].decisions.empty())
      return ActionOrigins::of(node.step);
    const uint32_t first = origins.decisions.size();
    for (const Decision &decision : graph_.decisions.slice(graph_.links[link].decisions))
      origins.decisions.add(decision);
    return origins.actions.add({node.role, node.step, node.span, origins.decisions.since(first)});
  }

  /// For the action that is about to be added.
  Id<DataAction> dataOf(const Node &node, uint32_t fromIf = 0) {
    const NodeData &own = graph_.dataOf(node);
    for (const auto &[offset, pc, location, sort] : own.probes)
      program_.origins.probes.push_back(
          {offset, sort, current_, program_.actions.size() - firstAction_, pc, location});
    if (own.operands.empty() && !own.result.id && !own.code && fromIf == 0)
      return Id<DataAction>(0);
    return program_.data.actions.add(
        {program_.data.operands.append(own.operands), own.result, own.code, 0, fromIf});
  }

  ActionId append(LinkId link, ActionId previous) {
    const Node &node = graph_.target(link);
    Action action{node.kind, node.tail, previous};
    const Id<ActionOrigin> origin = originOf(node, link);
    if (action.calls())
      action.call = program_.calls.add(callOf(node));
    action.data = dataOf(node);
    if (node.kind == Action::Hole)
      return program_.add(action, origin);
    setOperands(node, action);
    if (!node.tail)
      return program_.add(action, origin);
    const Word provided = node.role == ActionOrigin::Written
                              ? Word(ast_.steps[node.step].channel)
                              : Word{program_.channels[action.channel].name, node.span};
    action.bound = program_.channels.add({provided, {}});
    const ChannelId target = std::exchange(action.channel, {});
    const ActionId call = program_.add(action, origin);
    program_.add({.kind = Action::Forward,
                  .tail = true,
                  .previous = call,
                  .channel = target,
                  .given = action.bound},
                 origin);
    return call;
  }

  void line(LinkId link, ActionId previous, Path path) {
    while (true) {
      const Node &node = graph_.target(link);
      if (node.kind == Action::Merge)
        return jump(link, previous);
      previous = append(link, previous);
      choice_.recordAction(node, path, previous);
      if (!node.forks()) {
        if (node.links.empty() || node.part)
          return;
        link = node.links[0];
        continue;
      }
      const size_t earlier = arrivals_.size();
      branches(node, previous, path);
      std::vector<Arrivals> own = takeArrivals(node, earlier);
      if (own.empty())
        return;
      // The last is written in this loop, so that a row of `if`s takes no stack.
      for (const Arrivals &each : std::span(own).first(own.size() - 1))
        scoped([&] { line(graph_.nodes[each.merge].links[0], merge(each, previous), {}); });
      previous = merge(own.back(), previous);
      link = graph_.nodes[own.back().merge].links[0];
      path = {};
    }
  }

  template <class Write> void scoped(const Write &write) {
    const size_t channels = bound_.size();
    write();
    unbindTo(channels);
  }

  void jump(LinkId link, ActionId previous) {
    const ActionId id = program_.add({.kind = Action::Jump, .previous = previous},
                                     originOf(graph_.target(link), link));
    arrivals_.push_back({graph_.links[link].to, {id}});
  }

  /// Takes out the Jumps to the Merges of a fork, among those after the first `earlier`.
  std::vector<Arrivals> takeArrivals(const Node &fork, size_t earlier) {
    if (fork.kind != Action::If)
      return {};
    const auto first = std::stable_partition(
        arrivals_.begin() + ptrdiff_t(earlier), arrivals_.end(), [&](const Arrivals &each) {
          return graph_.dataOf(graph_.nodes[each.merge]).block != graph_.dataOf(fork).block;
        });
    std::vector<Arrivals> own;
    std::map<NodeId, size_t> positions;
    for (auto each = first; each != arrivals_.end(); ++each) {
      const auto [position, isFirst] = positions.try_emplace(each->merge, own.size());
      Arrivals &all = isFirst ? own.emplace_back(Arrivals{each->merge}) : own[position->second];
      all.jumps.push_back(each->jumps[0]);
    }
    arrivals_.erase(first, arrivals_.end());
    return own;
  }

  ActionId merge(const Arrivals &arrivals, ActionId fork) {
    const uint32_t id = program_.actions.size();
    for (const ActionId jump : arrivals.jumps)
      program_.actions[jump].data = program_.data.actions.add({.toMerge = id - jump.index});
    return program_.add({.kind = Action::Merge,
                         .previous = arrivals.jumps[0],
                         .data = dataOf(graph_.nodes[arrivals.merge], id - fork.index)},
                        program_.origins.ofAction[fork]);
  }

  void branches(const Node &node, ActionId id, Path path) {
    const std::vector<BranchChoice::Kept> kept = choice_.choose(node, path);
    const IdRange<BranchId> ids = program_.actions[id].branches =
        program_.branches.extend(kept.size());
    if (kept.size() < node.links.size()) {
      program_.actions[id].merged = node.exact;
      merged_ = true;
    }
    for (size_t i = 0; i < kept.size(); ++i) {
      const Link &link = graph_.links[kept[i].link];
      const uint32_t first = program_.actions.size();
      scoped([&] { line(kept[i].link, id, kept[i].path); });
      program_.branches[ids[i]] = {
          link.label, link.block ? ast_.blocks[link.block].extent : node.span,
          program_.actions.since(first), kept[i].labels, graph_.target(kept[i].link).shape};
    }
  }

  Program &program_;
  const ast::Program &ast_;
  const Graph &graph_;
  BranchChoice choice_;

  ProcId whole_;
  /// The process that is being written, and its first action.
  ProcId current_;
  uint32_t firstAction_ = 0;
  std::vector<Arrivals> arrivals_;
  std::deque<Job> jobs_;
  Table<PartId, Job> parts_;
  /// The binding that each slot has on this path, and the slots in the order of their binding.
  Table<SlotId, ChannelId> scope_;
  std::vector<SlotId> bound_;
  bool merged_ = false;
};

} // namespace

bool emit(Program &program, const Graph &graph, ProcId proc, const std::vector<SlotId> &slots,
          size_t allowance) {
  return Emitter(program, graph, allowance).run(proc, slots);
}

} // namespace sintegrity::expand
