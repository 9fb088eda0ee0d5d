// Lowers a body as it is written, and notes where it is not in the full form.
#include "effects.h"
#include "lowering.h"

#include <algorithm>
#include <functional>

namespace sintegrity {
namespace {

using ast::BlockId;
using ast::LocalId;
using ast::Step;
using ast::StepId;

class BodyBuilder : Lowering {
public:
  BodyBuilder(const Lowering &lowering, ast::Proc &proc) : Lowering(lowering), proc_(proc) {
    hoisted = &hoisted_;
  }

  void build(const Grammar::ProcessContext *tree) {
    buildBody([&](Sequence &body) {
      process(tree, body);
      if (proc_.providesNothing)
        append({.kind = proc_.faulty ? Step::Hole : Step::Stop,
                .isImplicit = true,
                .span = proc_.span},
               body);
    });
  }

  void build(const Grammar::ProcDefContext &function) {
    const uint32_t first = program.bindings.size();
    for (const Grammar::NameContext *parameter : function.parameters)
      program.bindings.add({word(parameter)});
    proc_.bindings = program.bindings.since(first);
    buildBody([&](Sequence &body) {
      if (function.code)
        process(function.code->body, body);
      else
        append(
            {.kind = Step::Return, .span = spanOf(function.value), .value = expr(*function.value)},
            body);
      if (program.steps[body.last].kind != Step::Return)
        diagnostics.report(code::syntaxError, spanOf(function.stop), "'return'", "'}'")
            .help("a function ends with its result, as in '; return x }'");
    });
  }

private:
  template <class AddSteps> void buildBody(const AddSteps &addSteps) {
    proc_.body = program.blocks.add({.extent = proc_.extent});
    block(proc_.body, proc_.providesNothing, addSteps);
    program.flow.add(program, proc_.body);
    proc_.sugared |= proc_.providesNothing;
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

  /// Takes the steps that stand in an expression, each into a hidden variable.
  void hoist(const Grammar::ExprContext *tree, Sequence &sequence) {
    if (proc_.isFunction || !whole(tree))
      return;
    for (const Grammar::OperandContext *effect : effectsIn(tree)) {
      if (hoisted_.contains(effect))
        continue;
      const Span span{spanOf(effect->opening).begin,
                      effect->closing                          ? spanOf(effect->closing).end
                      : memberOf(*effect) && !effect->released ? spanOf(effect->suffixes[0]).end
                      : effect->released                       ? spanOf(effect).end
                                                               : spanOf(effect->channel).end};
      sugar(span, "this step stands in an expression");
      const Step step{.isImplicit = true, .span = span, .bound = {hiddenName(span), {}}};
      effect->range ? collect(*effect, step, sequence) : bindEffect(*effect, step, sequence);
      hoisted_[effect] = step.bound;
    }
  }

  /// It is its text, which messages can quote, and no other of its step.
  Word hiddenName(Span span) {
    const std::string quoted = source.quoted(span);
    const std::string text = quoted.substr(1, quoted.size() - 2);
    const size_t count = ++hiddenCounts_[text];
    return {program.names.intern(count == 1 ? text : fmt::format("{} ({})", text, count)), span};
  }

  ast::Expr operand(const Grammar::ExprContext *tree, Sequence &sequence) {
    hoist(tree, sequence);
    return whole(tree) ? expr(*tree) : ast::Expr();
  }

  /// `[e for ...]`, where `e` has actions.
  void collect(const Grammar::OperandContext &tree, Step step, Sequence &sequence) {
    forLoop(*tree.range, step, step.span, true, sequence, [&](Sequence &round) {
      step.kind = Step::Assign;
      step.update = Step::Collect;
      step.value = operand(tree.elements[0], round);
      append(step, round);
    });
  }

  /// The rest of a step that binds what is received or released.
  void bindEffect(const Grammar::OperandContext &tree, Step step, Sequence &sequence) {
    const ast::Expr value = operand(tree.released, sequence);
    step.kind = Step::Receive;
    step.channel = ref<LocalId>(tree.channel);
    step.member = member(memberOf(tree), sequence);
    if (tree.released) {
      sugar(step.span, "this declassifies");
      step.partOf = Step::Declassify;
      Step part{.kind = Step::Regrade,
                .partOf = step.partOf,
                .isImplicit = step.isImplicit,
                .span = step.span};
      Step send = part;
      std::tie(send.kind, send.channel, send.member, send.value) =
          std::tuple(Step::Send, step.channel, std::exchange(step.member, {}), value);
      append(send, sequence);
      append(part, sequence);
    }
    append(step, sequence);
  }

  ast::Expr member(const Grammar::ExprContext *index, Sequence &sequence) {
    if (index)
      sugar(spanOf(index), "this picks a member of a family");
    return operand(index, sequence);
  }

  void caseOf(const Grammar::CaseOfContext &tree, bool isFollowed, Sequence &sequence) {
    const size_t named = std::ranges::count_if(tree.branches, [](const auto *branch) {
      return !branch->tags.empty() && whole(branch->tags[0]);
    });
    const IdRange<BlockId> blocks =
        compound({.kind = Step::Case,
                  .span = {spanOf(&tree).begin, whole(tree.member) ? spanOf(tree.member).end + 1
                                                                   : spanOf(tree.channel).end},
                  .channel = ref<LocalId>(tree.channel),
                  .member = member(tree.member, sequence)},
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

  /// From the block `first` on. A later condition with actions starts an `if` inside the `else`.
  void ifElse(const Grammar::IfElseContext &tree, size_t first, bool isFollowed,
              Sequence &sequence) {
    const Span head{spanOf(first == 0 ? static_cast<const antlr4::ParserRuleContext *>(&tree)
                                      : tree.conditions[first])
                        .begin,
                    spanOf(tree.conditions[first]).end};
    sugar(head, "this is an 'if'");
    hoist(tree.conditions[first], sequence);
    const auto isTested = [&](size_t i) {
      return i < tree.conditions.size() && whole(tree.conditions[i]);
    };
    size_t last = first + 1;
    while (last < tree.blocks.size() && !(isTested(last) && nestedIfs_ < limits::nesting &&
                                          !effectsIn(tree.conditions[last]).empty()))
      ++last;
    const IdRange<BlockId> blocks = compound(
        {.kind = Step::If, .span = head}, std::min(last + 1, tree.blocks.size()) - first, sequence);
    for (size_t i = first; i < last; ++i) {
      if (isTested(i))
        program.blocks[blocks[i - first]].condition = expr(*tree.conditions[i]);
      fill(blocks[i - first], spanOf(tree.blocks[i]), tree.blocks[i]->body, isFollowed);
    }
    if (last == tree.blocks.size())
      return;
    program.blocks[blocks[last - first]].extent = {spanOf(tree.conditions[last]).begin,
                                                   spanOf(&tree).end};
    ++nestedIfs_;
    block(blocks[last - first], isFollowed,
          [&](Sequence &rest) { ifElse(tree, last, isFollowed, rest); });
    --nestedIfs_;
  }

  void forLoop(const Grammar::OverContext &range, Step head, Span extent, bool isWhole,
               Sequence &sequence, const std::function<void(Sequence &)> &addSteps) {
    hoist(range.first, sequence);
    hoist(range.high, sequence);
    head.kind = Step::For;
    head.loop = loop(range);
    const BlockId body = compound(head, 1, sequence)[0];
    program.blocks[body].extent = extent;
    block(body, isWhole, [&](Sequence &round) {
      append({.kind = Step::Round,
              .isImplicit = head.isImplicit,
              .span = head.span,
              .bound = ref<LocalId>(range.variable)},
             round);
      addSteps(round);
    });
  }

  void forIn(const Grammar::ForInContext &tree, Sequence &sequence) {
    const Span head{spanOf(&tree).begin, spanOf(tree.range).end};
    sugar(head, "this is a 'for'");
    forLoop(*tree.range, {.span = head}, spanOf(tree.body), whole(tree.body), sequence,
            [&](Sequence &round) {
              if (tree.body->body)
                process(tree.body->body, round);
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
      hoist(tree.condition, round);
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

  void assignment(const Grammar::StepContext &tree, Sequence &sequence) {
    Step step{.kind = Step::Assign, .span = spanOf(&tree), .bound = ref<LocalId>(tree.other)};
    for (const Grammar::SuffixContext *suffix : tree.suffixes)
      hoist(suffix->index, sequence);
    const uint32_t first = program.arguments.size();
    for (const Grammar::SuffixContext *suffix : tree.suffixes)
      program.arguments.add(
          suffix->index
              ? expr(*suffix->index)
              : program.operations.since(
                    program.operations.add({ast::Operation::Field, ref<LocalId>(suffix->field)})
                        .index));
    step.indices = program.arguments.since(first);
    if (tree.update)
      step.update = tree.update->getType() == Grammar::INCREASE ? Step::Increase : Step::Decrease;
    if (tree.holds)
      step.cellType = namedType(tree.holds);
    const Grammar::OperandContext *effect = tree.update ? nullptr : soleEffect(*tree.value);
    if (tree.holds || !effect || step.updates())
      sugar(step.span, tree.holds ? "this is a cell" : "this computes a value");
    if (effect)
      return bindEffect(*effect, step, sequence);
    step.value = operand(tree.value, sequence);
    append(step, sequence);
  }

  ast::Expr argument(const Grammar::ExprContext &tree) {
    const ast::Expr value = expr(tree);
    if (!program.bareName(value) || tree.operands[0]->inner)
      sugar(spanOf(&tree), "this is an expression");
    return value;
  }

  Step spawn(const Grammar::SpawnContext &tree, bool last, Sequence &sequence) {
    Step step{.kind = Step::Spawn, .span = spanOf(&tree), .bound = ref<LocalId>(tree.bound)};
    if (tree.member)
      step.indices =
          program.arguments.since(program.arguments.add(member(tree.member, sequence)).index);
    for (const Grammar::ExprContext *each : tree.arguments)
      hoist(each, sequence);
    lastComma(tree.comma);
    step.call = call(*tree.target);
    const uint32_t first = program.arguments.size();
    for (const Grammar::ExprContext *each : tree.arguments)
      program.arguments.add(argument(*each));
    program.calls[step.call].arguments = program.arguments.since(first);
    if (!tree.target->opening)
      shorthand(program.calls[step.call].span, "the terms of this call are left out");
    // A call that nothing follows can only be meant as a tail call, whatever it binds.
    step.isTailCall =
        last && !tree.member &&
        (!sequence.isFollowed ||
         (proc_.hasHeader() && step.bound.name == program.header(proc_).front().name));
    if (step.isTailCall)
      std::swap(step.channel, step.bound);
    return step;
  }

  Step simpleStep(const Grammar::StepContext &tree, Sequence &sequence) {
    Step step{.span = spanOf(&tree)};
    if (tree.channel)
      step.channel = ref<LocalId>(tree.channel);
    if (tree.chosen) {
      step.kind = Step::Select;
      step.label = program.tags.add({word(tree.chosen)});
    } else if (tree.value && !tree.channel) {
      step.kind = Step::Return;
      step.value = expr(*tree.value);
      sugar(step.span, "this is a 'return'");
    } else if (tree.value) {
      step.kind = Step::Send;
      hoist(tree.value, sequence);
      step.value = argument(*tree.value);
      if (tree.start->getType() == Grammar::RELEASE) {
        step.partOf = Step::Release;
        sugar(step.span, "this declassifies");
      }
    } else if (tree.channel) {
      step.kind = Step::Wait;
    } else if (const size_t word = tree.start->getType(); word != Grammar::REGRADE) {
      step.kind = word == Grammar::STOP ? Step::Stop : Step::Break;
      sugar(step.span, word == Grammar::STOP ? "this is a 'stop'" : "this is a 'break'");
    } else {
      step.kind = Step::Regrade;
      sugar(step.span, "'regrade' leaves a process out");
    }
    step.member = member(tree.member, sequence);
    return step;
  }

  void step(const Grammar::StepContext &tree, bool last, Sequence &sequence) {
    hiddenCounts_.clear();
    if (tree.inner) {
      if (!last)
        shorthand(spanOf(tree.start), "a step follows these parentheses");
      process(tree.inner, sequence, last);
    } else if (tree.cases && whole(tree.cases->channel)) {
      caseOf(*tree.cases, !last || sequence.isFollowed, sequence);
    } else if (tree.conditional && !tree.conditional->blocks.empty() &&
               whole(tree.conditional->conditions[0])) {
      ifElse(*tree.conditional, 0, !last || sequence.isFollowed, sequence);
    } else if (tree.loop && tree.loop->body && whole(tree.loop->range)) {
      forIn(*tree.loop, sequence);
    } else if (tree.repeats && tree.repeats->body &&
               (!tree.repeats->condition || whole(tree.repeats->condition))) {
      repeat(*tree.repeats, sequence);
    } else if (!whole(&tree)) {
      hole(spanOf(&tree).begin, sequence);
    } else if (tree.other) {
      assignment(tree, sequence);
    } else {
      append(tree.call ? spawn(*tree.call, last, sequence) : simpleStep(tree, sequence), sequence);
    }
  }

  void ending(const Grammar::EndingContext &tree, Sequence &sequence) {
    if (!whole(&tree))
      return hole(spanOf(&tree).begin, sequence);
    Step step{.kind = tree.other ? Step::Forward : Step::Close,
              .span = spanOf(&tree),
              .channel = ref<LocalId>(tree.channel)};
    hoist(tree.given, sequence);
    step.member = member(tree.member, sequence);
    const uint32_t first = program.operations.size();
    if (tree.other)
      program.operations.add({ast::Operation::Name, ref<LocalId>(tree.other)});
    if (tree.given) {
      member(tree.given, sequence);
      program.operations.add({ast::Operation::Index,
                              {{{}, {spanOf(tree.other).begin, spanOf(tree.given).end + 1}}, {}}});
    }
    step.value = program.operations.since(first);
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
  Hoisted hoisted_;
  std::map<std::string, size_t> hiddenCounts_;
  size_t nestedIfs_ = 0;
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
