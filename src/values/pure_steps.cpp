#include "sintegrity/values/pure_steps.h"

namespace sintegrity {
namespace {

using ast::Step;
using ast::StepId;

constexpr uint64_t costOfStep = 10;
constexpr uint64_t costOfVariable = 20;
constexpr uint64_t costOfCall = 60;

bool areAlike(const Contents &a, const Contents &b) {
  return std::ranges::equal(a, b, [](const auto &x, const auto &y) {
    return x.first == y.first && x.second.state == y.second.state;
  });
}

} // namespace

Content PureSteps::lookUp(const Contents &scope, ast::LocalId local) {
  const auto found = scope.find(local);
  if (found != scope.end())
    return found->second;
  return in_.frame().function ? Content() : in_.host->peek(local);
}

/// Whether data decides that the current step runs.
bool PureSteps::isGuarded() const {
  return in_.frame().conditions > 0 ||
         std::ranges::any_of(in_.frame().loops, &Frame::Loop::maySkip);
}

/// `x = e`
void PureSteps::set(StepId id, const Operand &value, bool asData) {
  const Step &step = in_.ast.steps[id];
  Content content{value, Content::Bound, id, step.cellType};
  if (asData || value.isData()) {
    content.sort = in_.sortOf(evaluator.operators.storable(value));
    content.location = in_.home(step.bound, content.sort);
    in_.assign(value, content.location, step.span);
  }
  Content &own = in_.frame().scope[step.bound.id];
  content.cellType = content.cellType ? content.cellType : own.cellType;
  own = content;
}

/// Makes a known number or bool data, and moves an argument to its parameter's own register.
void PureSteps::settle(StepId binder) {
  const Ref<ast::LocalId> &name = in_.ast.steps[binder].bound;
  Content content = lookUp(in_.frame().scope, name.id);
  content.isFresh = false;
  if (content.state == Content::Bound && in_.sortOf(content) &&
      (!content.isData() || content.location != in_.home(name, content.sort)))
    set(binder, content, true);
}

void PureSteps::settleAll(IdRange<StepId> steps) {
  in_.budget.spend(steps.size());
  for (const StepId id : steps)
    if (in_.ast.steps[id].binds())
      settle(id);
}

/// What holds after either of two ways.
Contents PureSteps::merge(const Contents &a, const Contents &b) {
  in_.budget.spend(costOfVariable * (1 + a.size() + b.size()));
  Contents both = a;
  both.insert(b.begin(), b.end());
  for (auto &[local, content] : both) {
    const Content left = lookUp(a, local);
    const Content right = lookUp(b, local);
    const bool agree =
        left.state == Content::Bound && right.state == Content::Bound && left.sort == right.sort &&
        (left.isData() ? left.location == right.location : left.known == right.known);
    if (!agree)
      content = {{}, Content::Unsettled, content.since, content.cellType};
  }
  return both;
}

/// The leaves of a variable that a place lies in. `a[i].f` is `a.f[i]`, so the indices are left.
Operand PureSteps::fieldsAlong(Operand whole, std::span<const ast::Expr> path) {
  std::vector<uint32_t> lengths;
  for (const ast::Expr part : path) {
    if (const ast::Operation &first = in_.ast.operations[part[0]];
        first.kind == ast::Operation::Field) {
      whole = evaluator.operators.field(whole, in_.ast.spell(first.word), first.word.span);
    } else if (evaluator.operators.array(whole).isData()) {
      lengths.push_back(in_.sorts[whole.sort].length);
      whole.sort = in_.sorts[whole.sort].element;
    }
  }
  for (; !in_.fault && !lengths.empty(); lengths.pop_back())
    whole.sort = in_.sorts.arrayOf(whole.sort, lengths.back());
  return whole;
}

void PureSteps::assign(StepId id, Operand value) {
  const Step &step = in_.ast.steps[id];
  Operators &operators = evaluator.operators;
  if (!step.indices.empty())
    settle(id);
  // The array, each row on the way to the place, and their indices.
  std::vector<std::pair<Operand, Operand>> path;
  const Operand whole = step.updates() ? evaluator.read(step.bound) : Operand();
  std::vector<ast::Expr> indices;
  std::ranges::copy_if(
      in_.ast.arguments.slice(step.indices), std::back_inserter(indices),
      [&](ast::Expr part) { return in_.ast.operations[part[0]].kind != ast::Operation::Field; });
  const bool hasFields = indices.size() < step.indices.size();
  const Operand leaves =
      hasFields ? fieldsAlong(whole, in_.ast.arguments.slice(step.indices)) : whole;
  Operand place = leaves;
  for (const ast::Expr index : indices) {
    path.emplace_back(place, evaluator.evaluate(index));
    if (path.size() < indices.size() || step.update != Step::Set)
      place = operators.load(place, path.back().second, step.span);
  }
  if (step.update != Step::Set)
    value = operators.binary(step.update == Step::Increase ? ast::Operation::Add
                                                           : ast::Operation::Subtract,
                             place, value, step.span);
  for (auto row = path.rbegin(); row != path.rend(); ++row)
    value = operators.store(row->first, row->second, value, step.span);
  if (in_.fault)
    return;
  if (hasFields) {
    if (operators.agree(leaves.sort, value, "the field"))
      in_.assign(value, leaves.location, step.span);
    in_.frame().scope[step.bound.id] = {whole, Content::Bound, id};
    return;
  }
  const Content old = lookUp(in_.frame().scope, step.bound.id);
  set(id, value, isGuarded() || old.isData() || old.state == Content::Unsettled);
  in_.host->show(step.bound, in_.frame().scope[step.bound.id]);
}

Operand PureSteps::collect(StepId id, const Operand &element, int64_t position, int64_t length) {
  const Step &step = in_.ast.steps[id];
  Operand all = position > 0 ? evaluator.read(step.bound) : Operand();
  if (position == 0) {
    all.sort = in_.sorts.arrayOf(in_.sortOf(evaluator.operators.storable(element)), length);
    all.location = in_.home(step.bound, all.sort);
    in_.assembler.emitForLeaves({.op = Instruction::Clear, .target = all.location}, all.sort);
  }
  all = evaluator.operators.store(all, {{{}, position}}, element, step.span);
  in_.frame().scope[step.bound.id] = {all, Content::Bound, id};
  return all;
}

bool PureSteps::fork(StepId id, ast::BlockId block, const Operand &condition) {
  const Compilation::Nesting nesting(in_);
  const ast::Program &ast = in_.ast;
  // A `break` may skip all the rest of its loop.
  const StepId loop =
      ast.flow.isPure(id) || in_.frame().loops.empty() ? StepId() : ast.flow.loopAround(id);
  settleAll(loop ? IdRange<StepId>{loop.index + 2, ast.stepsWithin(loop).last}
                 : IdRange<StepId>{ast.blocks[block].steps.first, ast.stepsWithin(id).last});
  ++in_.frame().conditions;
  in_.assembler.emit({.op = Instruction::If, .left = condition.location, .span = condition.span});
  Contents other = in_.frame().scope;
  const bool thenGoesOn = sequence(ast.blocks[block].first());
  std::swap(other, in_.frame().scope);
  if (ast.steps[id].blocks.contains(block.next()))
    in_.assembler.emit({Instruction::Else});
  const bool elseGoesOn = ifElse(id, block.next());
  in_.assembler.emit({Instruction::End});
  --in_.frame().conditions;
  if (thenGoesOn)
    in_.frame().scope = elseGoesOn ? merge(other, in_.frame().scope) : std::move(other);
  return thenGoesOn || elseGoesOn;
}

bool PureSteps::ifElse(StepId id, ast::BlockId first) {
  for (ast::BlockId block = first; in_.ast.steps[id].blocks.contains(block) && !in_.fault;
       block = block.next()) {
    const ast::Expr test = in_.ast.blocks[block].condition;
    const Operand condition = test.empty() ? Operand{in_.boolean(true)}
                                           : evaluator.operators.truth(evaluator.evaluate(test));
    if (condition.isData())
      return fork(id, block, condition);
    if (condition.known == in_.boolean(true)) {
      const Compilation::Nesting nesting(in_);
      return sequence(in_.ast.blocks[block].first());
    }
  }
  return true;
}

void PureSteps::leaveLoop() {
  if (isGuarded())
    settle(in_.frame().loops.back().round);

  Frame &frame = in_.frame();
  Frame::Loop &loop = frame.loops.back();
  if (loop.maySkip || frame.conditions > loop.conditions) {
    in_.assembler.emit({Instruction::Break});
    loop.maySkip = true;
  }
  loop.exit = loop.exit ? merge(*loop.exit, frame.scope) : frame.scope;
}

void PureSteps::leaveFunction(const Step &step) {
  const Operand value = evaluator.evaluate(step.value);
  const bool isConditional = isGuarded();
  Frame &frame = in_.frame();
  if (!frame.mayHaveReturned && !isConditional) {
    frame.result = value;
    return;
  }
  if (const SortId sort = in_.sortOf(evaluator.operators.storable(value));
      !std::exchange(frame.mayHaveReturned, true))
    frame.result = {{}, sort, in_.assembler.temporaryAt(frame.resultPlace, sort)};
  if (evaluator.operators.agree(frame.result->sort, value, "an earlier result"))
    in_.store(value, frame.result->location);
  if (isConditional)
    in_.assembler.emit({Instruction::Return});
}

bool PureSteps::rounds(Range range, Span span,
                       const std::function<bool(const Operand &, uint64_t)> &round) {
  Assembler &assembler = in_.assembler;
  if (range.isKnown()) {
    const uint32_t temporaries = assembler.temporaries;
    for (int64_t i = range.low.known.number, last = range.high.known.number; i <= last; ++i) {
      assembler.temporaries = temporaries;
      if (!round(evaluator.element(range, i), uint64_t(last) - uint64_t(i)) || in_.fault)
        return false;
      if (i == INT64_MAX)
        break;
    }
    return true;
  }
  const Operand counter{{}, Sorts::number, assembler.temporary(Sorts::number)};
  const RegisterId last = assembler.temporary(Sorts::number);
  in_.store(range.high, last);
  in_.store(range.low, counter.location);
  // The round is compiled again until the same variables are settled at its start and its end.
  const size_t start = assembler.code.size();
  for (bool isStable = false; !isStable && !in_.fault;) {
    const Contents before = in_.frame().scope;
    assembler.truncate(start);
    assembler.emit(
        {.op = Instruction::For, .target = counter.location, .left = last, .span = span});
    const bool goesOn = round(counter, 0);
    assembler.emit({Instruction::Next});
    in_.frame().scope = goesOn ? merge(before, in_.frame().scope) : before;
    isStable = areAlike(before, in_.frame().scope);
  }
  return true;
}

bool PureSteps::forIn(StepId id, Range range) {
  const StepId round = id.next();
  const Step &binder = in_.ast.steps[round];
  const auto loop = [&]() -> Frame::Loop & { return in_.frame().loops.back(); };
  in_.frame().loops.push_back({round, in_.frame().conditions});
  // The rounds may assign the array that they go over.
  if (range.array.isData()) {
    const RegisterId copy = in_.assembler.temporary(range.array.sort);
    in_.store(range.array, copy);
    range.array.location = copy;
  }
  if (!range.isKnown()) {
    settleAll(in_.ast.blocks[binder.block].steps);
    loop().maySkip = true;
  }
  const size_t start = in_.assembler.code.size();
  const bool goesOn = rounds(range, binder.span, [&](const Operand &element, uint64_t roundsLeft) {
    loop().roundsLeft = roundsLeft;
    in_.budget.spend(costOfStep);
    in_.host->reached(round);
    set(round, element, false);
    in_.host->show(binder.bound, in_.frame().scope[binder.bound.id]);
    const Compilation::Nesting nesting(in_);
    return sequence(binder.next);
  });
  if (range.isKnown() && goesOn && isGuarded())
    settle(round);
  if (range.isKnown() && loop().maySkip)
    in_.assembler.enclose(start, Instruction::Block);
  if (const std::optional<Contents> &exit = loop().exit)
    in_.frame().scope = goesOn ? merge(in_.frame().scope, *exit) : *exit;
  const bool isLeft = goesOn || loop().exit;
  in_.frame().loops.pop_back();
  return isLeft;
}

bool PureSteps::step(StepId id) {
  const Step &step = in_.ast.steps[id];
  in_.budget.spend(costOfStep);
  in_.host->reached(id);
  switch (step.kind) {
  case Step::Assign: assign(id, evaluator.evaluate(step.value)); return true;
  case Step::If: return ifElse(id, step.blocks[0]);
  case Step::For: {
    const Range range = evaluator.range(in_.ast.loops[step.loop]);
    return in_.fault || forIn(id, range);
  }
  case Step::Break: leaveLoop(); return false;
  default:
    assert(step.kind == Step::Return);
    leaveFunction(step);
    return false;
  }
}

bool PureSteps::sequence(StepId first) {
  const uint32_t temporaries = in_.assembler.temporaries;
  bool goesOn = true;
  for (StepId id = first; id && goesOn && !in_.fault; id = in_.ast.steps[id].next) {
    goesOn = step(id);
    in_.assembler.temporaries = temporaries;
  }
  return goesOn;
}

/// A function is compiled in place, so its result has the level that its steps give it there.
Operand PureSteps::call(const ast::Proc &function, std::vector<Operand> arguments, Span span) {
  const Compilation::Nesting nesting(in_);
  in_.budget.spend(costOfCall + costOfVariable * arguments.size());
  Frame &frame = in_.frames.emplace_back(Frame{&function, span, std::move(arguments)});
  for (size_t i = 0; i < frame.arguments.size(); ++i) {
    frame.scope[function.locals[i]] = {frame.arguments[i], Content::Bound};
    in_.host->show(in_.ast.header(function)[i], frame.arguments[i]);
  }
  const uint32_t temporaries = in_.assembler.temporaries;
  in_.frame().resultPlace = in_.assembler.temporaries++;
  const size_t start = in_.assembler.code.size();
  sequence(in_.ast.stepsOf(function)[0]);
  Operand result = in_.frame().result.value_or(Operand());
  if (in_.frame().mayHaveReturned)
    in_.assembler.enclose(start, Instruction::Function);
  in_.frames.pop_back();
  in_.assembler.temporaries = temporaries;
  if (!result.isData())
    return result;
  // The next call of this function would overwrite its variables.
  const RegisterId location = in_.assembler.temporary(result.sort);
  in_.store(result, location);
  result.location = location;
  return result;
}

} // namespace sintegrity
