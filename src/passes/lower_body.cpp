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
                          "a function has only assignments, 'if', 'for' and 'break'"))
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
  const uint32_t first = program_.locals.size();
  for (const ast::Binding &binding : program_.header(proc)) {
    if (const ast::LocalId earlier = locals_[binding.name])
      names_.duplicate(binding, program_.locals[earlier].span, "channel");
    bind(locals_[binding.name] = program_.locals.add({binding}));
  }
  for (const ast::StepId id : program_.stepsOf(proc)) {
    ast::Step &step = program_.steps[id];
    if (step.binds())
      step.bound.id = declare(step.bound);
    else if (step.kind == ast::Step::For)
      program_.loops[step.loop].counter = program_.locals.extend(3)[0];
  }
  for (const ast::CompoundId id : proc.compounds)
    if (Local &variable = program_.compounds[id].variable; variable.name)
      variable.id = program_.locals.add({variable});
  proc.locals = program_.locals.since(first);
  block(proc, program_.blocks[proc.body]);
  unbind(0);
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

void BodyResolver::expr(ast::Proc &proc, ast::Expr expr, bool mayBeChannel) {
  for (ast::OperationId id = expr[0]; expr.contains(id); id = id.next()) {
    ast::Operation &operation = program_.operations[id];
    Local &name = operation.word;
    if (operation.kind == ast::Operation::Call)
      calls_.linkFunction(program_.compounds[operation.compound], name.span);
    if (operation.kind == ast::Operation::Each) {
      comprehension(proc, program_.compounds[operation.compound]);
      id = operation.skipTo;
    }
    if (operation.kind != ast::Operation::Name)
      continue;
    if (!locals_[name.name] && names_.members.contains(name.name)) {
      program_.shorthands.push_back({name.span, "this is a value"});
      proc.sugared = true;
    } else if (binders_[name.name] > 0) {
      name.id = locals_[name.name];
    } else {
      unknownName(name, mayBeChannel && expr.size() == 1, true);
    }
  }
}

/// Its variable hides any other of that name, in its element alone.
void BodyResolver::comprehension(ast::Proc &proc, const ast::Compound &each) {
  const ast::Loop &loop = program_.loops[each.loop];
  for (const ast::Expr part : {loop.array, loop.low, loop.high})
    expr(proc, part, false);
  const ast::LocalId hidden = std::exchange(locals_[each.variable.name], each.variable.id);
  bind(each.variable.id);
  expr(proc, each.element, false);
  unbind(bound_.size() - 1);
  locals_[each.variable.name] = hidden;
}

void BodyResolver::step(ast::Proc &proc, ast::Step &step) {
  // What a tail call names is for `session` to judge.
  if (step.isTailCall)
    step.channel.id = binders_[step.channel.name] > 0 ? locals_[step.channel.name] : ast::LocalId();
  else if (step.channel.name)
    useChannel(step.channel);
  if (step.kind == ast::Step::Forward)
    useChannel(program_.operations[step.value[0]].word);
  else
    program_.forEachExpr(step, [&](ast::Expr each) {
      expr(proc, each, step.kind == ast::Step::Send || step.kind == ast::Step::Spawn);
    });
  if (step.updates() && binders_[step.bound.name] == 0)
    unknownName(step.bound, false, true);
  if (step.call)
    calls_.link(program_.calls[step.call], &proc);
  if (step.binds())
    bind(step.bound.id);
}

/// What follows a step sees the names of each block that goes on.
void BodyResolver::blocks(ast::Proc &proc, const ast::Step &step) {
  const std::span<const ast::Block> all = program_.blocks.slice(step.blocks);
  std::vector<ast::Tag> tags;
  for (const ast::Block &each : all)
    for (const ast::Tag &tag : program_.tags.slice(each.tags))
      tags.push_back(tag);
  names_.distinct<ast::Tag>(tags, "branch");
  const size_t outer = bound_.size();
  // A round of a loop sees what the round before has bound.
  if (step.isLoop())
    for (const ast::Step &inner : program_.steps.slice(all.front().steps))
      if (inner.binds() && binders_[inner.bound.name] == 0)
        bind(inner.bound.id);
  std::vector<ast::LocalId> lasting;
  for (const ast::BlockId each : step.blocks) {
    block(proc, program_.blocks[each]);
    if (!program_.flow.ends(each) || (step.isLoop() && program_.flow.breaks(each)))
      lasting.insert(lasting.end(), bound_.begin() + std::ptrdiff_t(outer), bound_.end());
    unbind(outer);
  }
  for (const ast::LocalId local : lasting)
    if (binders_[program_.locals[local].name] == 0)
      bind(local);
}

/// Leaves its names bound.
void BodyResolver::block(ast::Proc &proc, const ast::Block &block) {
  for (ast::StepId id = block.first(); id; id = program_.steps[id].next) {
    if (const ast::Step &own = program_.steps[id];
        own.kind == ast::Step::Break && !program_.flow.loopAround(id))
      if (Diagnostic *error =
              names_.report(code::misplacedStep, own.span, "this 'break' is in no loop"))
        error->help("'break' leaves a 'loop', a 'while' or a 'for'; 'stop' ends the process");
    step(proc, program_.steps[id]);
    blocks(proc, program_.steps[id]);
  }
}

} // namespace sintegrity::lowering
