// The part of `lower` that resolves the names in a body. A use needs a binder on some path to it.
// Whether each path has one, and whether the name is a channel or a value there, depends on the
// copy, so `session` decides that.
#include "resolver.h"
#include "sintegrity/support/text.h"

namespace sintegrity::lowering {

void BodyResolver::function(ast::Proc &function) {
  types_.classifyLoops(function);
  types_.types(function.types, {});
  for (const ast::Step &step : program_.steps.slice(program_.stepsOf(function))) {
    const bool isPure = step.kind == ast::Step::Assign
                            ? !step.cellType
                            : step.kind == ast::Step::If || step.kind == ast::Step::For ||
                                  step.kind == ast::Step::Round || step.kind == ast::Step::Break ||
                                  step.kind == ast::Step::Return;
    if (isPure)
      continue;
    if (Diagnostic *error =
            names_.report(code::misplacedStep, step.span,
                          "a function has only assignments, 'if', 'for', 'break' and 'return'"))
      error->help(
          step.kind == ast::Step::Loop
              ? "a function always ends: use 'for' with a bound, and 'break'"
              : "a function only computes; take this step in a process, and pass it the values");
    names_.muted = true;
    break;
  }
  body(function);
}

ast::LocalId BodyResolver::declare(const Word &name) {
  ast::LocalId &local = locals_[name.name];
  return local ? local : local = program_.locals.add({name});
}

void BodyResolver::bind(ast::LocalId local) {
  bound_.push_back(local);
  ++binders_[program_.locals[local].name];
}

void BodyResolver::unbind(size_t count) {
  for (; bound_.size() > count; bound_.pop_back())
    --binders_[program_.locals[bound_.back()].name];
}

void BodyResolver::body(ast::Proc &proc) {
  proc_ = &proc;
  const uint32_t first = program_.locals.size();
  for (const ast::Binding &binding : program_.header(proc)) {
    if (const ast::LocalId earlier = locals_[binding.name])
      names_.duplicate(binding, program_.locals[earlier].span, "channel");
    bind(locals_[binding.name] = program_.locals.add({binding}));
  }
  for (const ast::StepId id : program_.stepsOf(proc)) {
    ast::Step &step = program_.steps[id];
    if (step.binds())
      step.bound.id = step.kind == ast::Step::Round && step.isImplicit
                          ? program_.locals.add({step.bound})
                          : declare(step.bound);
    if (step.kind == ast::Step::For)
      program_.loops[step.loop].counter = program_.locals.extend(step.isImplicit ? 5 : 3)[0];
  }
  for (const ast::CompoundId id : proc.compounds)
    if (Local &variable = program_.compounds[id].variable; variable.name && !variable.id)
      variable.id = program_.locals.add({variable});
  proc.locals = program_.locals.since(first);
  block(program_.blocks[proc.body]);
  unbind(0);
  proc_ = nullptr;
  for (const ast::Local &local : program_.locals.slice(proc.locals))
    if (local.name)
      locals_[local.name] = {};
}

void BodyResolver::unknownName(const Local &name, bool mayBeChannel, bool mayBeValue) {
  if (mayBeValue && names_.hasBrokenEnum) {
    names_.current->faulty = true; // It may be a member of an enum that has a syntax error.
    return;
  }
  Diagnostic *error = names_.report(mayBeChannel ? code::unknownChannel : code::unknownValue,
                                    name.span, program_.spell(name));
  if (!error)
    return;
  // Only the types tell what a `send` or an argument needs, and they are not checked yet.
  if (mayBeChannel && mayBeValue && std::ranges::any_of(program_.typeDefs, &ast::TypeDef::isEnum)) {
    error->message = fmt::format("unknown channel or value '{}'", program_.spell(name));
    mayBeChannel = false;
  }
  if (mayBeValue && locals_[name.name] && names_.members.contains(name.name)) {
    error
        ->note(program_.locals[locals_[name.name]].span,
               "this binds the name, and so hides the member of an enum in the whole process")
        .help("give the variable another name");
    return;
  }
  Speller speller(program_.spell(name));
  if (names_.diagnostics.affordsSpelling(bound_.size() + names_.members.size())) {
    for (auto id = bound_.rbegin(); id != bound_.rend(); ++id)
      speller.consider(program_.spell(program_.locals[*id]));
    for (const Name member : mayBeValue ? names_.members : std::set<Name>())
      speller.consider(program_.names[member]);
  }
  error->guess(speller.likeliest());
  const bool isLabel = mayBeValue && names_.diagnostics.affordsSpelling(program_.options.size()) &&
                       std::ranges::count(program_.options, name.name, &ast::Option::name) > 0;
  if (isLabel && !locals_[name.name])
    error->help(
        fmt::format("'{0}' is a tag, but no enum has it; send it with 'select CHANNEL {0}', "
                    "or branch on it with 'case'",
                    program_.spell(name)));
  else if (mayBeChannel)
    error->help(
        "a channel comes from the header, or from a 'receive' or a call earlier on the same path");
  else
    error->help(
        "a name in an expression is a parameter, or is bound earlier on the same path, or is "
        "a member of an enum");
}

void BodyResolver::useChannel(Local &name) {
  if (binders_[name.name] > 0)
    name.id = locals_[name.name];
  else
    unknownName(name, true, false);
}

void BodyResolver::name(Local &name, bool mayBeChannel) {
  if (!locals_[name.name] && (names_.members.contains(name.name) || tags_.contains(name.name))) {
    program_.shorthands.push_back({name.span, "this is a value"});
    if (proc_)
      proc_->sugared = true;
  } else if (binders_[name.name] > 0) {
    name.id = locals_[name.name];
  } else {
    unknownName(name, mayBeChannel, true);
  }
}

void BodyResolver::misplaced(const ast::Operation &operation) {
  const bool mayBeSkipped = proc_ && !proc_->isFunction;
  if (Diagnostic *error =
          names_.report(code::misplacedStep, operation.word.span,
                        fmt::format("this '{}' {}", program_.spell(operation.word),
                                    mayBeSkipped ? "might be skipped" : "is in no process")))
    error->help(
        mayBeSkipped
            ? "whether a message is taken can be seen; bind it to a name first, or put it in an "
              "'if'"
            : "only a process sends and receives; take this step there, and pass on the value");
}

void BodyResolver::expr(ast::Expr expr, bool mayBeChannel) {
  std::vector<Word> keys;
  for (ast::OperationId id = expr[0]; expr.contains(id); id = id.next()) {
    ast::Operation &operation = program_.operations[id];
    switch (operation.kind) {
    case ast::Operation::Name: name(operation.word, mayBeChannel && expr.size() == 1); break;
    case ast::Operation::Call:
      calls_.linkFunction(program_.compounds[operation.compound], operation.word.span);
      break;
    case ast::Operation::Each:
      comprehension(program_.compounds[operation.compound]);
      id = operation.skipTo;
      break;
    case ast::Operation::Key: keys.push_back(operation.word); break;
    case ast::Operation::Record: {
      const size_t first = keys.size() - program_.compounds[operation.compound].count;
      names_.distinct<Word>(std::span(keys).subspan(first), "field");
      keys.resize(first);
      break;
    }
    case ast::Operation::Misplaced: misplaced(operation); break;
    default: break;
    }
  }
}

void BodyResolver::formulasIn(Span span) {
  for (const ast::Expr each : program_.formulasIn(span))
    formula(each);
}

void BodyResolver::range(ast::LoopId id) {
  types_.classifyLoop(id, [&](Name name) { return binders_[name] > 0 || names_.constants[name]; });
  const ast::Loop &loop = program_.loops[id];
  for (const ast::Expr part : {loop.array, loop.low, loop.high})
    expr(part, false);
}

/// The variable hides any other of that name, while `work` runs.
void BodyResolver::hiding(Local &variable, const std::function<void()> &work) {
  variable.id = variable.id ? variable.id : program_.locals.add({variable});
  const ast::LocalId hidden = std::exchange(locals_[variable.name], variable.id);
  const size_t outer = bound_.size();
  bind(variable.id);
  work();
  unbind(outer);
  locals_[variable.name] = hidden;
}

void BodyResolver::within(std::span<ast::Over> rounds, const std::function<void()> &work) {
  if (rounds.empty())
    return work();
  range(rounds[0].loop);
  hiding(rounds[0].variable, [&] { within(rounds.subspan(1), work); });
}

void BodyResolver::comprehension(ast::Compound &each) {
  range(each.loop);
  hiding(each.variable, [&] { expr(each.element, false); });
}

void BodyResolver::step(ast::Step &step) {
  // What a tail call names is for `session` to judge.
  if (step.isTailCall)
    step.channel.id = binders_[step.channel.name] > 0 ? locals_[step.channel.name] : ast::LocalId();
  else if (step.channel.name)
    useChannel(step.channel);
  program_.forEachExpr(step, [&](ast::Expr each) {
    if (step.kind == ast::Step::Forward && each.first == step.value.first && each.size() == 1)
      useChannel(program_.operations[each[0]].word);
    else
      expr(each, step.kind == ast::Step::Send || step.kind == ast::Step::Spawn);
  });
  if (step.kind == ast::Step::Return && !proc_->isFunction)
    if (Diagnostic *error =
            names_.report(code::misplacedStep, step.span, "this 'return' is in no function"))
      error->help("a process gives its result with 'send', and ends with 'close' or 'stop'");
  // With one index, what is received or started may be a new member of a family.
  const bool mayBeMember = step.kind != ast::Step::Assign && step.indices.size() == 1;
  if (step.updates() && !mayBeMember && binders_[step.bound.name] == 0)
    unknownName(step.bound, false, true);
  if (step.call)
    calls_.link(program_.calls[step.call], proc_);
  if (step.binds())
    bind(step.bound.id);
}

/// What follows a step sees the names of each block that goes on.
void BodyResolver::blocks(const ast::Step &step) {
  const std::span<const ast::Block> all = program_.blocks.slice(step.blocks);
  std::vector<ast::Tag> tags;
  for (const ast::Block &each : all)
    for (const ast::Tag &tag : program_.tags.slice(each.tags))
      tags.push_back(tag);
  names_.distinct<ast::Tag>(tags, "branch");
  if (step.isImplicit && step.kind == ast::Step::For)
    return hiding(program_.steps[all.front().first()].bound, [&] { block(all.front()); });
  const size_t outer = bound_.size();
  // A round of a loop sees what the round before has bound.
  if (step.isLoop())
    for (const ast::Step &inner : program_.steps.slice(all.front().steps))
      if (inner.binds() && !inner.isImplicit && binders_[inner.bound.name] == 0)
        bind(inner.bound.id);
  std::vector<ast::LocalId> lasting;
  for (const ast::BlockId each : step.blocks) {
    block(program_.blocks[each]);
    if (!program_.flow.ends(each) || (step.isLoop() && program_.flow.breaks(each)))
      lasting.insert(lasting.end(), bound_.begin() + std::ptrdiff_t(outer), bound_.end());
    unbind(outer);
  }
  for (const ast::LocalId local : lasting)
    if (binders_[program_.locals[local].name] == 0)
      bind(local);
}

/// Leaves its names bound.
void BodyResolver::block(const ast::Block &block) {
  for (ast::StepId id = block.first(); id; id = program_.steps[id].next) {
    if (const ast::Step &own = program_.steps[id];
        own.kind == ast::Step::Break && !program_.flow.loopAround(id))
      if (Diagnostic *error =
              names_.report(code::misplacedStep, own.span, "this 'break' is in no loop"))
        error->help("'break' leaves a 'loop', a 'while' or a 'for'; 'stop' ends the process");
    step(program_.steps[id]);
    blocks(program_.steps[id]);
  }
}

} // namespace sintegrity::lowering
