// Lowers a body as it is written. `session` expands what is in the short form.
#include "lowering.h"

namespace sintegrity {
namespace {

class BodyBuilder : Lowering {
public:
  BodyBuilder(const Lowering &lowering, Proc &proc) : Lowering(lowering), proc_(proc) {}

  void build(const Grammar::ProcessContext *tree) {
    Sequence body;
    process(tree, body);
    finish(body, proc_.extent);
  }

private:
  /// The steps of a body or a branch so far, with their parentheses dropped.
  struct Sequence {
    ActionId previous;
    /// Whether a step follows a case that this lies in.
    bool goesOn = false;
    /// The Rejoins that lead to the next step.
    std::vector<ActionId> open;
    bool started = false;
  };

  void sugar(Span span, std::string_view what) {
    proc_.sugared = true;
    shorthand(span, what);
  }

  bool isStopped(const Sequence &sequence) const {
    return sequence.started && !program.actions[sequence.previous].continues();
  }

  ActionId append(Action action, Sequence &sequence) {
    const ActionId id(program.actions.size());
    if (isStopped(sequence)) {
      sugar(action.span, "a step follows a case or an ending");
      action.unreachable = sequence.open.empty();
      program.actions[sequence.previous].rest = id;
      for (const ActionId rejoin : std::exchange(sequence.open, {}))
        program.actions[rejoin].rest = id;
    }
    action.previous = std::exchange(sequence.previous, id);
    sequence.started = true;
    return program.actions.add(action);
  }

  void hole(uint32_t offset, Sequence &sequence) {
    if (!isStopped(sequence) || !sequence.open.empty())
      append({.span = {offset, offset}}, sequence);
  }

  /// Closes a sequence that has not ended. `ifEmpty` stands for one with no step.
  void finish(Sequence &sequence, Span ifEmpty) {
    if (isStopped(sequence))
      return;
    if (proc_.faulty && !sequence.goesOn)
      return hole(proc_.extent.end, sequence);
    const Span last = sequence.started ? program.actions[sequence.previous].span : ifEmpty;
    if (sequence.goesOn)
      proc_.sugared = true;
    else
      sugar(last, "the steps stop here without an ending");
    const ActionId rejoin = append({.kind = Action::Rejoin, .span = last}, sequence);
    sequence.open = {rejoin};
  }

  void spawn(const Grammar::SpawnContext &tree, bool last, Sequence &sequence) {
    Action action{.kind = Action::Spawn, .span = spanOf(&tree)};
    action.other = bind(tree.bound);
    action.call = call(*tree.target);
    auto &arguments = program.calls[action.call].arguments;
    arguments.reserve(tree.arguments.size());
    for (const Grammar::NameContext *argument : tree.arguments)
      arguments.push_back(ref<ChannelId>(argument));
    if (!tree.target->opening)
      shorthand(program.calls[action.call].span, "the terms of this call are left out");
    // A call that nothing follows can only be meant as a tail call, whatever it binds.
    action.tail = last && (!sequence.goesOn ||
                           action.other.name == program.channels[proc_.provided().channel].name);
    append(action, sequence);
    if (action.tail)
      append({.kind = Action::Forward,
              .tail = true,
              .span = action.span,
              .channel = ref<ChannelId>(tree.bound),
              .other = action.other},
             sequence);
  }

  void caseOf(const Grammar::CaseOfContext &tree, bool last, Sequence &sequence) {
    std::vector<Word> labels;
    for (const Grammar::BranchContext *branch : tree.branches)
      for (const Grammar::TagContext *tag : branch->tags)
        if (whole(tag))
          labels.push_back(word(tag));
    if (tree.others)
      labels.push_back(word(tree.others));
    const Action action{.kind = Action::Case,
                        .span = {spanOf(&tree).begin, spanOf(tree.channel).end},
                        .channel = ref<ChannelId>(tree.channel),
                        .branches = program.branches.extend(labels.size())};
    const ActionId id = append(action, sequence);
    size_t next = 0;
    const auto add = [&](Span extent, const Grammar::ProcessContext *body) {
      if (next == labels.size())
        return;
      const uint32_t first = program.actions.size();
      Sequence inner{id, sequence.goesOn || !last};
      if (body)
        process(body, inner);
      finish(inner, extent);
      sequence.open.insert(sequence.open.end(), inner.open.begin(), inner.open.end());
      for (; next < labels.size() && labels[next].span.begin < extent.end; ++next)
        program.branches[action.branches[next]] = {labels[next], extent,
                                                   program.actions.since(first)};
    };
    for (const Grammar::BranchContext *branch : tree.branches) {
      if (branch->tags.size() > 1)
        sugar(spanOf(branch->tags[1]), "this label shares a branch");
      add(spanOf(branch), branch->body);
    }
    if (tree.others) {
      sugar(labels.back().span, "this branch leaves its labels out");
      add(spanOf(tree.others), tree.others->body);
    }
  }

  Action message(const Grammar::StepContext &tree) {
    Action action{.span = spanOf(&tree), .channel = ref<ChannelId>(tree.channel)};
    switch (tree.start->getType()) {
    case Grammar::SELECT:
      action.kind = Action::Select;
      action.tag = word(tree.chosen);
      break;
    case Grammar::SEND:
      action.kind = Action::Send;
      action.other = ref<ChannelId>(tree.other);
      break;
    case Grammar::WAIT: action.kind = Action::Wait; break;
    default: action.kind = Action::Receive; action.other = bind(tree.other);
    }
    return action;
  }

  void step(const Grammar::StepContext &tree, bool last, Sequence &sequence) {
    if (tree.inner) {
      if (!last)
        shorthand(spanOf(tree.start), "a step follows these parentheses");
      process(tree.inner, sequence, last);
    } else if (tree.cases && whole(tree.cases->channel)) {
      caseOf(*tree.cases, last, sequence);
    } else if (!whole(&tree)) {
      hole(spanOf(&tree).begin, sequence);
    } else if (tree.call) {
      spawn(*tree.call, last, sequence);
    } else if (tree.channel) {
      append(message(tree), sequence);
    } else {
      append({.kind = Action::Regrade, .span = spanOf(&tree)}, sequence);
      sugar(spanOf(&tree), "'regrade' leaves a process out");
    }
  }

  void ending(const Grammar::EndingContext &tree, Sequence &sequence) {
    if (!whole(&tree))
      return hole(spanOf(&tree).begin, sequence);
    append({.kind = tree.other ? Action::Forward : Action::Close,
            .span = spanOf(&tree),
            .channel = ref<ChannelId>(tree.channel),
            .other = tree.other ? ref<ChannelId>(tree.other) : Ref<ChannelId>()},
           sequence);
  }

  void process(const Grammar::ProcessContext *tree, Sequence &sequence, bool last = true) {
    if (!tree)
      return hole(proc_.extent.end, sequence);
    for (const Grammar::StepContext *next : tree->steps)
      step(*next, last && !tree->last && next == tree->steps.back(), sequence);
    if (tree->last)
      ending(*tree->last, sequence);
    if (whole(tree) && tree->stop->getType() == Grammar::SEMI)
      shorthand(spanOf(tree->stop), "no step follows this ';'");
  }

  Proc &proc_;
};

} // namespace

void lowerBody(const Lowering &lowering, const Grammar::ProcessContext *tree, Proc &proc) {
  BodyBuilder(lowering, proc).build(tree);
}

} // namespace sintegrity
