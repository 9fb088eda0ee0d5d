// The part of `lower` that resolves calls of processes and functions, and `exec`.
#include "resolver.h"
#include "sintegrity/support/text.h"
#include "sintegrity/syntax/parse.h"

namespace sintegrity::lowering {

/// Links a call, or `exec` if there is no caller, but only to a callee whose header it fits.
void CallResolver::link(ast::Call &call, const ast::Proc *caller) {
  const ast::ProcId id =
      names_.find(call.callee, names_.procs, program_.procs, code::unknownProcess);
  if (!id || !program_.procs[id].hasHeader())
    return;
  const ast::Proc &callee = program_.procs[id];
  if (caller && callee.providesNothing) {
    if (Diagnostic *error =
            names_.report(code::misplacedStep, call.span,
                          fmt::format("'{}' provides no channel, so it cannot be called",
                                      program_.spell(callee))))
      error->note(callee.span, "it is defined here")
          .help("give it one, as in 'provide (x : 1)'; only the process that 'exec' starts needs "
                "none");
    return;
  }
  const bool typesFit = (!caller && !names_.unit.execValues && !callee.parameters.empty()) ||
                        types_.typesMatch({callee.name, call.span}, call.types.size(),
                                          callee.parameters, callee.span);
  const bool termsFit = termsMatch(call, callee, caller);
  if (const size_t used = callee.bindings.size() - 1; caller && call.arguments.size() != used) {
    const bool onlyChannels =
        !callee.isTemplate &&
        std::ranges::none_of(program_.header(callee), [&](const ast::Binding &each) {
          return each.isCell || program_.namesData(each.type);
        });
    if (Diagnostic *error = names_.report(
            code::wrongChannelCount, call.span, program_.spell(callee),
            counted(used, onlyChannels ? "channel" : "argument"), call.arguments.size()))
      error->note(callee.span, "it is defined here")
          .help(fmt::format("pass one {} for each binding after 'using'",
                            onlyChannels ? "channel" : "argument"));
  } else if (termsFit && typesFit) {
    call.callee.id = id;
  }
}

bool CallResolver::termsMatch(const ast::Call &call, const ast::Proc &callee,
                              const ast::Proc *caller) {
  const TheoryId id = callee.theory.id;
  if (!id || names_.syntaxFaulty.contains(&program_.theories[id]) || (caller && !caller->theory.id))
    return true;
  const Theory &theory = program_.theories[id];
  if (!call.bracketed || call.terms.size() == theory.variables.size() ||
      (call.terms.empty() && caller && caller->theory.id == id))
    return true;
  if (Diagnostic *error =
          names_.report(code::wrongTermCount, call.span, program_.spell(callee),
                        counted(theory.variables.size(), "term"), call.terms.size()))
    explainTermCount(*error, callee, caller);
  return false;
}

void CallResolver::explainTermCount(Diagnostic &error, const ast::Proc &callee,
                                    const ast::Proc *caller) const {
  if (callee.theory.id == program_.bare) {
    error.note(callee.span, "it names no theory").help("leave the terms out");
    return;
  }
  const Theory &theory = program_.theories[callee.theory.id];
  error.note(theory.span, fmt::format("its theory '{}' is defined here", program_.spell(theory)))
      .help(caller ? "give a term for each variable, or leave the brackets out to have them "
                     "inferred; '[]' stands for the variables only within one theory"
                   : "give a level for each variable");
}

/// The process that `exec` starts must have no parameter, and a label for each channel.
void CallResolver::interface(const ast::Call &exec) {
  const ast::Proc &proc = program_.procs[exec.callee.id];
  const auto refuse = [&](const Word &name, std::string_view kind) {
    if (Diagnostic *error = names_.report(code::parameterInExec, name.span, program_.spell(proc),
                                          kind, program_.spell(name)))
      error->note(exec.span, "'exec' starts this process")
          .help("start a process that has only channels, and let it call this one");
  };
  if (!names_.unit.execValues && !proc.parameters.empty())
    return refuse(program_.typeParameters[proc.parameters[0]], "type parameter");
  for (const ast::Binding &binding : program_.header(proc)) {
    const bool isValue = &binding != &program_.header(proc).front() &&
                         (program_.namesEnum(binding.type) || program_.namesData(binding.type));
    if (!names_.unit.execValues && (binding.isCell || isValue))
      refuse(binding, program_.namesData(binding.type) ? "data parameter"
                      : binding.isCell                 ? "cell"
                                                       : "value parameter");
    else if (!binding.label && !binding.span.empty() &&
             !(names_.unit.execValues && names_.unit.execValues->contains(program_.spell(binding))))
      if (Diagnostic *error =
              names_.report(code::unlabelledInterface, binding.span, program_.spell(binding)))
        error->note(exec.span, "'exec' starts this process")
            .help("these labels are the policy, and are never guessed: say who may see the "
                  "channel, with a level in brackets after its type");
  }
}

void CallResolver::requireProvided(const ast::Call &exec) {
  for (const ast::ProcId id : program_.procs.ids())
    if (const ast::Proc &proc = program_.procs[id];
        proc.providesNothing && !proc.faulty && id != exec.callee.id)
      if (Diagnostic *error =
              names_.report(code::misplacedStep, proc.span,
                            fmt::format("'{}' provides no channel, and 'exec' does not start it",
                                        program_.spell(proc))))
        error->help("give it one, as in 'provide (x : 1)'");
}

void CallResolver::main(ast::Call &call) {
  names_.current->extent = call.span;
  for (const TermId id : call.terms) {
    terms_.term(id, {});
    for (const AtomId atom : program_.terms[id].atoms)
      if (const Atom &variable = program_.atoms[atom]; !terms_.isLevel(variable))
        if (Diagnostic *error =
                names_.report(code::variableInExec, variable.span, program_.spell(variable)))
          terms_.suggestLevel(error->help("no theory is in force here, so name a level"), variable);
  }
  // A type comes after its parts.
  const uint32_t last =
      call.types.empty() ? 0 : program_.typeArguments[call.types[call.types.size() - 1]].index + 1;
  uint32_t first = last;
  while (first > 0 && call.span.contains(program_.types[ast::TypeId(first - 1)].span))
    --first;
  types_.types({first, last}, {});
  terms_.messageLevels({first, last});
  link(call, nullptr);
  if (!names_.unit.execValues && call.callee.id)
    requireProvided(call);
  if (call.callee.id && !names_.syntaxFaulty.contains(&program_.procs[call.callee.id]))
    interface(call);
}

void CallResolver::linkFunction(ast::Compound &call, Span span) {
  const std::string &name = program_.spell(call.function);
  const auto builtin = std::ranges::find(ast::builtinNames, name);
  const auto miscounted = [&](std::string_view wanted) {
    if (Diagnostic *error = names_.report(code::wrongArgumentCount, span, name, wanted, call.count))
      error->help("pass one argument for each parameter");
  };
  if (const ast::FunctionId id = names_.functions[call.function.name]) {
    const ast::Proc &callee = program_.functions[id];
    call.function.id = id;
    if (callee.body && callee.bindings.size() != call.count)
      miscounted(counted(callee.bindings.size(), "argument"));
  } else if (builtin != ast::builtinNames.end()) {
    call.builtin = ast::Builtin(builtin - ast::builtinNames.begin());
    if (call.count == 0 || (call.builtin == ast::Builtin::Len && call.count > 1))
      miscounted(call.builtin == ast::Builtin::Len ? "1 argument" : "an array, or several values");
  } else if (names_.isDoubtful(call.function.name)) {
    names_.current->faulty = true;
  } else if (Diagnostic *error = names_.report(code::unknownFunction, call.function.span, name)) {
    Speller speller(name);
    for (const Name each :
         names_.namesIn(program_.functions, program_.functions.ids(), call.function))
      speller.consider(program_.names[each]);
    for (const std::string_view each : std::span(ast::builtinNames).subspan(1))
      speller.consider(each);
    error->guess(speller.likeliest())
        .help(name == "declassify" ? howToDeclassify
              : name == "range"    ? "a range is written '0..8', and includes both ends"
              : name == "not"      ? "'not' is written '!'"
              : names_.procs[call.function.name]
                  ? "a process is started by 'instantiate y = P(...)', and answers on 'y'"
                  : "define it with 'fn', or use min, max, sum, any, all or len");
  }
}

/// A depth-first search with a stack of its own, as a chain of calls may be long.
void CallResolver::findRecursion() {
  enum Visit : uint8_t { New, Open, Done };
  Table<ast::FunctionId, Visit> states(program_.functions.size());
  for (const ast::FunctionId root : program_.functions.ids())
    for (std::vector path{std::pair(root, size_t{0})}; !path.empty() && states[root] != Done;) {
      const ast::FunctionId id = path.back().first;
      ast::Proc &caller = program_.functions[id];
      states[id] = path.back().second == caller.compounds.size() ? Done : Open;
      if (states[id] == Done) {
        path.pop_back();
        continue;
      }
      const Ref<ast::FunctionId> &callee =
          program_.compounds[caller.compounds[path.back().second++]].function;
      if (callee.id && states[callee.id] == New)
        path.emplace_back(callee.id, 0);
      else if (callee.id && states[callee.id] == Open)
        names_.within(caller, [&] {
          if (Diagnostic *error = names_.report(code::circularDefinition, callee.span, "function",
                                                program_.spell(callee), "calls"))
            error->help(
                "a function always ends, so it may not recur, even through others; use a 'for'");
        });
    }
}

} // namespace sintegrity::lowering
