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
    proc_.body = program.blocks.add({.extent = proc_.extent});
    block(proc_.body, [&](Sequence &body) { process(tree, body); });
  }

private:
  /// A block whose steps are being added.
  struct Sequence {
    BlockId block;
    StepId last;
  };

  void sugar(Span span, std::string_view what) {
    proc_.sugared = true;
    shorthand(span, what);
  }

  bool hasEnded(const Sequence &sequence) const {
    return sequence.last && program.steps[sequence.last].ends;
  }

  /// In the full form, no step follows a case either.
  bool isStopped(const Sequence &sequence) const {
    return hasEnded(sequence) || (sequence.last && program.steps[sequence.last].kind == Step::Case);
  }

  StepId append(Step step, Sequence &sequence) {
    if (isStopped(sequence))
      sugar(step.span, "a step follows a case or an ending");
    step.block = sequence.block;
    const StepId id = program.steps.add(step);
    if (sequence.last)
      program.steps[sequence.last].next = id;
    return sequence.last = id;
  }

  void hole(uint32_t offset, Sequence &sequence) {
    if (!hasEnded(sequence))
      append({.ends = true, .span = {offset, offset}}, sequence);
  }

  template <class AddSteps> void block(BlockId id, const AddSteps &addSteps) {
    const uint32_t first = program.steps.size();
    Sequence sequence{id, {}};
    addSteps(sequence);
    if (isStopped(sequence) || program.blocks[id].goesOn)
      proc_.sugared |= !hasEnded(sequence);
    else if (proc_.faulty)
      hole(proc_.extent.end, sequence);
    else
      sugar(sequence.last ? program.steps[sequence.last].span : program.blocks[id].extent,
            "the steps stop here without an ending");
    program.blocks[id].steps = program.steps.since(first);
    program.blocks[id].ends = hasEnded(sequence);
  }

  /// Adds a step with `count` blocks, which are still to be filled.
  IdRange<BlockId> compound(Step step, size_t count, bool last, Sequence &sequence) {
    step.blocks = program.blocks.extend(count);
    const StepId owner = append(step, sequence);
    for (const BlockId id : step.blocks) {
      program.blocks[id].owner = owner;
      program.blocks[id].goesOn =
          !last || step.kind == Step::For || program.blocks[sequence.block].goesOn;
    }
    return step.blocks;
  }

  void fill(BlockId id, Span extent, const Grammar::ProcessContext *body) {
    program.blocks[id].extent = extent;
    block(id, [&](Sequence &inner) {
      if (body)
        process(body, inner);
    });
  }

  bool allEnd(IdRange<BlockId> blocks) const {
    return std::ranges::all_of(program.blocks.slice(blocks), &ast::Block::ends);
  }

  void caseOf(const Grammar::CaseOfContext &tree, bool last, Sequence &sequence) {
    const size_t named = std::ranges::count_if(tree.branches, [](const auto *branch) {
      return !branch->tags.empty() && whole(branch->tags[0]);
    });
    const IdRange<BlockId> blocks =
        compound({.kind = Step::Case,
                  .span = {spanOf(&tree).begin, spanOf(tree.channel).end},
                  .channel = ref<LocalId>(tree.channel)},
                 named + (tree.others ? 1 : 0), last, sequence);
    for (size_t i = 0; i < named; ++i) {
      const Grammar::BranchContext &branch = *tree.branches[i];
      if (branch.tags.size() > 1)
        sugar(spanOf(branch.tags[1]), "this label shares a branch");
      const uint32_t first = program.tags.size();
      for (const Grammar::TagContext *tag : branch.tags)
        if (whole(tag))
          program.tags.add({word(tag)});
      program.blocks[blocks[i]].tags = program.tags.since(first);
      fill(blocks[i], spanOf(&branch), branch.body);
    }
    if (tree.others) {
      sugar(spanOf(tree.others->start), "this branch leaves its labels out");
      program.tags.add({word(tree.others)});
      program.blocks[blocks[named]].tags = program.tags.since(program.tags.size() - 1);
      program.blocks[blocks[named]].isDefault = true;
      fill(blocks[named], spanOf(tree.others), tree.others->body);
    }
    program.steps[sequence.last].ends = allEnd(blocks);
  }

  void ifElse(const Grammar::IfElseContext &tree, bool last, Sequence &sequence) {
    const Span head{spanOf(&tree).begin, spanOf(tree.conditions[0]).end};
    sugar(head, "this is an 'if'");
    const IdRange<BlockId> blocks =
        compound({.kind = Step::If, .span = head}, tree.blocks.size(), last, sequence);
    for (size_t i = 0; i < blocks.size(); ++i) {
      if (i < tree.conditions.size() && whole(tree.conditions[i]))
        program.blocks[blocks[i]].condition = expr(*tree.conditions[i]);
      fill(blocks[i], spanOf(tree.blocks[i]), tree.blocks[i]->body);
    }
    program.steps[sequence.last].ends =
        tree.blocks.size() > tree.conditions.size() && allEnd(blocks);
  }

  void forIn(const Grammar::ForInContext &tree, bool last, Sequence &sequence) {
    Step loop{.kind = Step::For};
    loop.span = {spanOf(&tree).begin,
                 (tree.members ? spanOf(tree.members) : spanOf(tree.high)).end};
    sugar(loop.span, "this is a 'for'");
    loop.loop = program.loops.add(tree.members ? ast::Loop{namedType(tree.members)}
                                               : ast::Loop{{}, expr(*tree.low), expr(*tree.high)});
    const BlockId body = compound(loop, 1, last, sequence)[0];
    program.blocks[body].extent = spanOf(tree.body);
    block(body, [&](Sequence &inner) {
      append({.kind = Step::Round, .span = loop.span, .bound = ref<LocalId>(tree.bound)}, inner);
      if (tree.body->body)
        process(tree.body->body, inner);
    });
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
    step.ends = step.isTailCall = last && (!program.blocks[sequence.block].goesOn ||
                                           step.bound.name == program.header(proc_).front().name);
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
      step.bound = ref<LocalId>(tree.other);
      if (tree.holds)
        step.cellType = namedType(tree.holds);
      if (tree.value)
        step.value = expr(*tree.value);
      if (tree.holds || tree.value)
        sugar(step.span, tree.holds ? "this is a cell" : "this computes a value");
    } else if (tree.value) {
      step.kind = Step::Send;
      step.value = argument(*tree.value);
    } else if (tree.channel) {
      step.kind = Step::Wait;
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
      caseOf(*tree.cases, last, sequence);
    } else if (tree.conditional && !tree.conditional->blocks.empty() &&
               whole(tree.conditional->conditions[0])) {
      ifElse(*tree.conditional, last, sequence);
    } else if (tree.loop && tree.loop->body &&
               (whole(tree.loop->members) || whole(tree.loop->high))) {
      forIn(*tree.loop, last, sequence);
    } else if (!whole(&tree)) {
      hole(spanOf(&tree).begin, sequence);
    } else {
      append(tree.call ? spawn(*tree.call, last, sequence) : simpleStep(tree), sequence);
    }
  }

  void ending(const Grammar::EndingContext &tree, Sequence &sequence) {
    if (!whole(&tree))
      return hole(spanOf(&tree).begin, sequence);
    Step step{.kind = tree.other ? Step::Forward : Step::Close,
              .ends = true,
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

} // namespace sintegrity
