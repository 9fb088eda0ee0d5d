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
    for (jobs_.push_back({proc, slots, Graph::entry}); !jobs_.empty(); jobs_.pop_front())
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
  };

  void write(const Job &job) {
    const uint32_t channels = program_.channels.size();
    const uint32_t actions = program_.actions.size();
    for (size_t i = 0; i < job.slots.size(); ++i) {
      ChannelId &channel = program_.procs[job.proc].parameters[i].channel;
      channel = bind(job.slots[i], program_.channels[channel]);
    }
    line(job.entry, {}, {});
    unbindTo(0);
    program_.procs[job.proc].channels = program_.channels.since(channels);
    program_.procs[job.proc].actions = program_.actions.since(actions);
  }

  ChannelId channelIn(SlotId slot) const {
    return slot.index < scope_.size() ? scope_[slot] : ChannelId();
  }

  ChannelId bind(SlotId slot, Word name) {
    if (slot.index >= scope_.size())
      scope_.extend(slot.index + 1 - scope_.size());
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
    for (const Argument &each : open) {
      proc.parameters.push_back({scope_[each.slot], each.type, leftOut});
      part.slots.push_back(each.slot);
    }
    ProcOrigin origin = program_.originOf(whole);
    origin.kind = ProcOrigin::Part;
    proc.origin = program_.origins.procs.add(origin);
    part.proc = program_.procs.add(std::move(proc));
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
    if (node.kind == Action::Select)
      action.tag = node.label;
    else if (node.kind == Action::Send || node.kind == Action::Forward)
      action.other = channelIn(node.other);
    else if (action.binds() && !node.tail)
      action.other =
          bind(node.other, node.role == ActionOrigin::Written ? Word(ast_.steps[node.step].bound)
                                                              : Word{node.label, node.span});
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

  ActionId append(LinkId link, ActionId previous) {
    const Node &node = graph_.target(link);
    Action action{.kind = node.kind, .tail = node.tail, .previous = previous};
    action.origin = originOf(node, link);
    if (node.kind == Action::Spawn)
      action.call = program_.calls.add(callOf(node));
    if (node.kind == Action::Hole)
      return program_.actions.add(action);
    setOperands(node, action);
    if (!node.tail)
      return program_.actions.add(action);
    Action forward = action;
    forward.other = action.other = program_.channels.add({program_.writtenChannel(action), {}});
    action.channel = {};
    forward.kind = Action::Forward;
    forward.call = {};
    forward.previous = program_.actions.add(action);
    program_.actions.add(forward);
    return forward.previous;
  }

  void line(LinkId link, ActionId previous, Path path) {
    while (true) {
      const Node &node = graph_.target(link);
      previous = append(link, previous);
      choice_.recordAction(node, path, previous);
      if (node.kind == Action::Case)
        return branches(node, previous, path);
      if (node.links.empty() || node.part)
        return;
      link = node.links[0];
    }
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
      const size_t bound = bound_.size();
      const uint32_t first = program_.actions.size();
      line(kept[i].link, id, kept[i].path);
      unbindTo(bound);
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
