// The part of `lower` that resolves functions and their calls.
#include "resolver.h"
#include "sintegrity/support/text.h"
#include "sintegrity/syntax/parse.h"

namespace sintegrity {

void Resolver::function(ast::Proc &function) {
  classifyLoops(function);
  types(function.types, {});
  for (const ast::Step &step : program_.steps.slice(program_.stepsOf(function))) {
    const bool isPure = step.kind == ast::Step::Assign
                            ? !step.cellType
                            : step.kind == ast::Step::If || step.kind == ast::Step::For ||
                                  step.kind == ast::Step::Round || step.kind == ast::Step::Break ||
                                  step.kind == ast::Step::Return;
    if (isPure)
      continue;
    if (Diagnostic *error = report(code::misplacedStep, step.span,
                                   "a function has only assignments, 'if', 'for' and 'break'"))
      error->help(
          step.kind == ast::Step::Loop
              ? "a function always ends: use 'for' with a bound, and 'break'"
              : "a function only computes; take this step in a process, and pass it the values");
    muted_ = true;
    break;
  }
  body(function);
}

void Resolver::linkFunction(ast::Compound &call, Span span) {
  const std::string &name = program_.spell(call.function);
  const auto builtin = std::ranges::find(ast::builtinNames, name);
  const auto miscounted = [&](std::string_view wanted) {
    if (Diagnostic *error = report(code::wrongArgumentCount, span, name, wanted, call.count))
      error->help("pass one argument for each parameter");
  };
  if (const ast::FunctionId id = functions_[call.function.name]) {
    const ast::Proc &callee = program_.functions[id];
    call.function.id = id;
    if (callee.body && callee.bindings.size() != call.count)
      miscounted(counted(callee.bindings.size(), "argument"));
  } else if (builtin != ast::builtinNames.end()) {
    call.builtin = ast::Builtin(builtin - ast::builtinNames.begin());
    if (call.count == 0 || (call.builtin == ast::Builtin::Len && call.count > 1))
      miscounted(call.builtin == ast::Builtin::Len ? "1 argument" : "an array, or several values");
  } else if (isDoubtful(call.function.name)) {
    current_->faulty = true;
  } else if (Diagnostic *error = report(code::unknownFunction, call.function.span, name)) {
    Speller speller(name);
    for (const Name each : namesIn(program_.functions, program_.functions.ids(), call.function))
      speller.consider(program_.names[each]);
    for (const std::string_view each : std::span(ast::builtinNames).subspan(1))
      speller.consider(each);
    error->guess(speller.likeliest())
        .help(name == "declassify" ? declassifyIsAStep
              : name == "range"    ? "a range is written '0..8', and includes both ends"
              : name == "not"      ? "'not' is written '!'"
              : procs_[call.function.name]
                  ? "a process is started by 'instantiate y = P(...)', and answers on 'y'"
                  : "define it with 'fn', or use min, max, sum, any, all or len");
  }
}

/// A depth-first search with a stack of its own, as a chain of calls may be long.
void Resolver::findRecursion() {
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
        within(caller, [&] {
          if (Diagnostic *error = report(code::circularDefinition, callee.span, "function",
                                         program_.spell(callee), "calls"))
            error->help(
                "a function always ends, so it may not recur, even through others; use a 'for'");
        });
    }
}

} // namespace sintegrity
