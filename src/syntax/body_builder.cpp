// Lowers a body as it is written, and notes where it is not in the full form.
#include "lowering.h"

#include <algorithm>

namespace sintegrity {
namespace {

using ast::BlockId;
using ast::LocalId;
using ast::Step;
using ast::StepId;

class BodyBuilder : Lowering {
public:
  BodyBuilder(const Lowering &lowering, ast::Proc &proc) : Lowering(lowering), proc_(proc) {}

  void build(const Grammar::ProcessContext *tree) {
    buildBody([&](Sequence &body) { process(tree, body); });
  }

  void build(const Grammar::ProcDefContext &function) {
    const uint32_t first = program.bindings.size();
    for (const Grammar::NameContext *parameter : function.parameters)
      program.bindings.add({word(parameter)});
    proc_.bindings = program.bindings.since(first);
    buildBody([&](Sequence &body) {
      if (function.code)
        for (const Grammar::StepContext *each : function.code->steps)
          step(*each, false, body);
      const Grammar::ExprContext &value =
          function.code ? *function.code->last->value : *function.value;
      append({.kind = Step::Return,
              .span = function.code ? spanOf(function.code->last) : spanOf(&value),
              .value = expr(value)},
             body);
    });
  }

private:
  template <class AddSteps> void buildBody(const AddSteps &addSteps) {
    proc_.body = program.blocks.add({.extent = proc_.extent});
    block(proc_.body, false, addSteps);
    program.flow.add(program, proc_.body);
    for (const BlockId id : program.blocks.since(proc_.body.index))
      markShortEndings(id);
  }

  /// A block whose steps are being added.
  struct Sequence {
    BlockId block;
    /// More steps are written after this block, or it is that of a loop that no error cut short.
    bool isFollowed;
    StepId last;
  };

  void sugar(Span span, std::string_view what) {
    proc_.sugared = true;
    shorthand(span, what);
  }

  /// In the full form, a block stops just at its ending or its case.
  void markShortEndings(BlockId id) {
    const ast::Block &block = program.blocks[id];
    const ast::ControlFlow &flow = program.flow;
    StepId last = block.first();
    for (; last && program.steps[last].next; last = program.steps[last].next)
      if (const Step &next = program.steps[program.steps[last].next];
          flow.ends(last) ? next.kind != Step::Hole : program.steps[last].kind == Step::Case)
        sugar(next.span, "a step follows a case or an ending");
    if (flow.ends(id))
      return;
    if (last ? flow.after(last) || program.steps[last].kind == Step::Case : bool(flow.entry(id)))
      proc_.sugared = true;
    else
      sugar(last ? program.steps[last].span : block.extent,
            "the steps stop here without an ending");
  }

  StepId append(Step step, Sequence &sequence) {
    step.block = sequence.block;
    const StepId id = program.steps.add(step);
    if (sequence.last)
      program.steps[sequence.last].next = id;
    return sequence.last = id;
  }

  void hole(uint32_t offset, Sequence &sequence) {
    if (!sequence.last || !program.steps[sequence.last].isEnding())
      append({.span = {offset, offset}}, sequence);
  }

  template <class AddSteps> void block(BlockId id, bool isFollowed, const AddSteps &addSteps) {
    const uint32_t first = program.steps.size();
    Sequence sequence{id, isFollowed, {}};
    addSteps(sequence);
    if (proc_.faulty && !isFollowed &&
        !(sequence.last && program.steps[sequence.last].kind == Step::Case))
      hole(proc_.extent.end, sequence);
    program.blocks[id].steps = program.steps.since(first);
  }

  /// Adds a step with `count` blocks, which are still to be filled.
  IdRange<BlockId> compound(Step step, size_t count, Sequence &sequence) {
    step.blocks = program.blocks.extend(count);
    const StepId owner = append(step, sequence);
    for (const BlockId id : step.blocks)
      program.blocks[id].owner = owner;
    return step.blocks;
  }

  void fill(BlockId id, Span extent, const Grammar::ProcessContext *body, bool isFollowed) {
    program.blocks[id].extent = extent;
    block(id, isFollowed, [&](Sequence &inner) {
      if (body)
        process(body, inner);
    });
  }

  void caseOf(const Grammar::CaseOfContext &tree, bool isFollowed, Sequence &sequence) {
    const size_t named = std::ranges::count_if(tree.branches, [](const auto *branch) {
      return !branch->tags.empty() && whole(branch->tags[0]);
    });
    const IdRange<BlockId> blocks =
        compound({.kind = Step::Case,
                  .span = {spanOf(&tree).begin, spanOf(tree.channel).end},
                  .channel = ref<LocalId>(tree.channel)},
                 named + (tree.others ? 1 : 0), sequence);
    for (size_t i = 0; i < named; ++i) {
      const Grammar::BranchContext &branch = *tree.branches[i];
      if (branch.tags.size() > 1)
        sugar(spanOf(branch.tags[1]), "this tag shares a branch");
      const uint32_t first = program.tags.size();
      for (const Grammar::TagContext *tag : branch.tags)
        if (whole(tag))
          program.tags.add({word(tag)});
      program.blocks[blocks[i]].tags = program.tags.since(first);
      fill(blocks[i], spanOf(&branch), branch.body, isFollowed);
    }
    if (tree.others) {
      sugar(spanOf(tree.others->start), "this branch leaves its tags out");
      program.tags.add({word(tree.others)});
      program.blocks[blocks[named]].tags = program.tags.since(program.tags.size() - 1);
      program.blocks[blocks[named]].isDefault = true;
      fill(blocks[named], spanOf(tree.others), tree.others->body, isFollowed);
    }
  }

  void ifElse(const Grammar::IfElseContext &tree, bool isFollowed, Sequence &sequence) {
    const Span head{spanOf(&tree).begin, spanOf(tree.conditions[0]).end};
    sugar(head, "this is an 'if'");
    const IdRange<BlockId> blocks =
        compound({.kind = Step::If, .span = head}, tree.blocks.size(), sequence);
    for (size_t i = 0; i < blocks.size(); ++i) {
      if (i < tree.conditions.size() && whole(tree.conditions[i]))
        program.blocks[blocks[i]].condition = expr(*tree.conditions[i]);
      fill(blocks[i], spanOf(tree.blocks[i]), tree.blocks[i]->body, isFollowed);
    }
  }

  void forIn(const Grammar::ForInContext &tree, Sequence &sequence) {
    const Step head{.kind = Step::For,
                    .span = {spanOf(&tree).begin, spanOf(tree.range).end},
                    .loop = loop(*tree.range)};
    sugar(head.span, "this is a 'for'");
    const BlockId body = compound(head, 1, sequence)[0];
    program.blocks[body].extent = spanOf(tree.body);
    block(body, whole(tree.body), [&](Sequence &inner) {
      append({.kind = Step::Round, .span = head.span, .bound = ref<LocalId>(tree.range->variable)},
             inner);
      if (tree.body->body)
        process(tree.body->body, inner);
    });
  }

  /// `while e { P }` is `loop { if e { P } else { break } }`.
  void repeat(const Grammar::RepeatContext &tree, Sequence &sequence) {
    const Span head{spanOf(&tree).begin,
                    tree.condition ? spanOf(tree.condition).end : spanOf(tree.start).end};
    const Step::Sugar partOf = tree.condition ? Step::While : Step::Repeat;
    const Span extent = spanOf(tree.body);
    sugar(head, "this is a loop");
    const BlockId body =
        compound({.kind = Step::Loop, .partOf = partOf, .span = head}, 1, sequence)[0];
    program.blocks[body].extent = extent;
    block(body, whole(tree.body), [&](Sequence &round) {
      append({.kind = Step::Regrade, .partOf = partOf, .span = head}, round);
      if (!tree.condition) {
        if (tree.body->body)
          process(tree.body->body, round);
        return;
      }
      const IdRange<BlockId> ways =
          compound({.kind = Step::If, .partOf = partOf, .span = head}, 2, round);
      program.blocks[ways[0]].condition = expr(*tree.condition);
      fill(ways[0], extent, tree.body->body, round.isFollowed);
      program.blocks[ways[1]].extent = extent;
      block(ways[1], true, [&](Sequence &exit) {
        append({.kind = Step::Break, .partOf = partOf, .span = head}, exit);
      });
    });
  }

  void declassify(Step receive, Sequence &sequence) {
    sugar(receive.span, "this declassifies");
    receive.partOf = Step::Declassify;
    append({.kind = Step::Send,
            .partOf = receive.partOf,
            .span = receive.span,
            .channel = receive.channel,
            .value = std::exchange(receive.value, {})},
           sequence);
    append({.kind = Step::Regrade, .partOf = receive.partOf, .span = receive.span}, sequence);
    append(receive, sequence);
  }

  void place(const Grammar::StepContext &tree, Step &step) {
    step.bound = ref<LocalId>(tree.other);
    const uint32_t first = program.arguments.size();
    for (const Grammar::ExprContext *index : tree.indices)
      program.arguments.add(expr(*index));
    step.indices = program.arguments.since(first);
    if (tree.update)
      step.update = tree.update->getType() == Grammar::INCREASE ? Step::Increase : Step::Decrease;
    if (tree.holds)
      step.cellType = namedType(tree.holds);
  }

  ast::Expr argument(const Grammar::ExprContext &tree) {
    const ast::Expr value = expr(tree);
    if (!program.bareName(value) || tree.operands[0]->inner)
      sugar(spanOf(&tree), "this is an expression");
    return value;
  }

  Step spawn(const Grammar::SpawnContext &tree, bool last, const Sequence &sequence) {
    Step step{.kind = Step::Spawn, .span = spanOf(&tree), .bound = ref<LocalId>(tree.bound)};
    step.call = call(*tree.target);
    const uint32_t first = program.arguments.size();
    for (const Grammar::ExprContext *each : tree.arguments)
      program.arguments.add(argument(*each));
    program.calls[step.call].arguments = program.arguments.since(first);
    if (!tree.target->opening)
      shorthand(program.calls[step.call].span, "the terms of this call are left out");
    // A call that nothing follows can only be meant as a tail call, whatever it binds.
    step.isTailCall =
        last && (!sequence.isFollowed ||
                 (proc_.hasHeader() && step.bound.name == program.header(proc_).front().name));
    if (step.isTailCall)
      std::swap(step.channel, step.bound);
    return step;
  }

  Step simpleStep(const Grammar::StepContext &tree) {
    Step step{.span = spanOf(&tree)};
    if (tree.channel)
      step.channel = ref<LocalId>(tree.channel);
    if (tree.chosen) {
      step.kind = Step::Select;
      step.label = program.tags.add({word(tree.chosen)});
    } else if (tree.other) {
      step.kind = tree.channel ? Step::Receive : Step::Assign;
      place(tree, step);
      if (tree.value)
        step.value = expr(*tree.value);
      if (tree.holds || tree.value || !tree.indices.empty())
        sugar(step.span, tree.holds ? "this is a cell" : "this computes a value");
    } else if (tree.value) {
      step.kind = Step::Send;
      step.value = argument(*tree.value);
    } else if (tree.channel) {
      step.kind = Step::Wait;
    } else if (const size_t word = tree.start->getType(); word != Grammar::REGRADE) {
      step.kind = word == Grammar::STOP ? Step::Stop : Step::Break;
      sugar(step.span, word == Grammar::STOP ? "this is a 'stop'" : "this is a 'break'");
    } else {
      step.kind = Step::Regrade;
      sugar(step.span, "'regrade' leaves a process out");
    }
    return step;
  }

  void step(const Grammar::StepContext &tree, bool last, Sequence &sequence) {
    if (tree.inner) {
      if (!last)
        shorthand(spanOf(tree.start), "a step follows these parentheses");
      process(tree.inner, sequence, last);
    } else if (tree.cases && whole(tree.cases->channel)) {
      caseOf(*tree.cases, !last || sequence.isFollowed, sequence);
    } else if (tree.conditional && !tree.conditional->blocks.empty() &&
               whole(tree.conditional->conditions[0])) {
      ifElse(*tree.conditional, !last || sequence.isFollowed, sequence);
    } else if (tree.loop && tree.loop->body && whole(tree.loop->range)) {
      forIn(*tree.loop, sequence);
    } else if (tree.repeats && tree.repeats->body &&
               (!tree.repeats->condition || whole(tree.repeats->condition))) {
      repeat(*tree.repeats, sequence);
    } else if (!whole(&tree)) {
      hole(spanOf(&tree).begin, sequence);
    } else if (tree.other && tree.value && tree.channel) {
      declassify(simpleStep(tree), sequence);
    } else {
      append(tree.call ? spawn(*tree.call, last, sequence) : simpleStep(tree), sequence);
    }
  }

  void ending(const Grammar::EndingContext &tree, Sequence &sequence) {
    if (!whole(&tree))
      return hole(spanOf(&tree).begin, sequence);
    Step step{.kind = tree.other ? Step::Forward : Step::Close,

              .span = spanOf(&tree),
              .channel = ref<LocalId>(tree.channel)};
    if (tree.other)
      step.value = program.operations.since(
          program.operations.add({ast::Operation::Name, ref<LocalId>(tree.other), {}}).index);
    append(step, sequence);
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

  ast::Proc &proc_;
};

} // namespace

void lowerBody(const Lowering &lowering, const Grammar::ProcessContext *tree, ast::Proc &proc) {
  BodyBuilder(lowering, proc).build(tree);
}

void lowerFunction(const Lowering &lowering, const Grammar::ProcDefContext &tree,
                   ast::Proc &function) {
  BodyBuilder(lowering, function).build(tree);
}

} // namespace sintegrity
