#include "headers.h"

#include "sintegrity/expand/expand.h"

namespace sintegrity::expand {
namespace {

SortId sortOf(const Program &program, DataTypeId type) {
  return type ? program.data.types[type].sort : SortId();
}

Formal formalOf(const ast::Program &ast, const ast::Binding &binding,
                const Environment &environment, TypeExpander &types) {
  if (isData(ast, binding.type, environment)) {
    if (binding.label && binding.label.confidentiality != binding.label.integrity)
      if (Diagnostic *error = types.report(
              environment, code::badDataType, binding.label.span,
              fmt::format("'{}' is data, so its label has one term", ast.spell(binding))))
        error->help("data has a level, and no integrity: only a channel can be late");
    return {.kind = Formal::Data, .data = types.argument(binding.type, environment).data};
  }
  if (binding.isCell) {
    const EnumId members = types.enumeration(binding.type, environment, "a cell");
    return {Formal::Cell, members ? types.boxed(members) : types.faulty(), members};
  }
  const TypeArgument meaning = types.argument(binding.type, environment);
  if (!meaning.enumeration)
    return {Formal::Channel, meaning.protocol ? meaning.protocol : types.faulty(), {}};
  if (binding.label)
    if (Diagnostic *error =
            types.report(environment, code::labelledValue, binding.label.span, ast.spell(binding)))
      error
          ->help(
              "a plain value is part of the code; a cell arrives in a message, and has its label")
          .propose(fmt::format("make '{}' a cell", ast.spell(binding)),
                   {{binding.span.begin, binding.span.begin}, "cell "});
  return {Formal::Plain, {}, meaning.enumeration};
}

} // namespace

std::vector<Formal> formalsOf(const ast::Program &ast, const ast::Proc &proc,
                              const Environment &environment, TypeExpander &types) {
  std::vector<Formal> formals;
  for (const ast::Binding &binding : ast.header(proc))
    formals.push_back(formals.empty()
                          ? Formal{Formal::Channel, types.protocol(binding.type, environment), {}}
                          : formalOf(ast, binding, environment, types));
  return formals;
}

ProcId addHeader(Program &program, ProcOrigin origin, std::span<const Formal> formals) {
  const ast::Proc &definition = program.ast.procs[origin.definition];
  const auto read = [&](Label label) {
    label.integrity = program.regrading ? label.integrity : label.confidentiality;
    return label;
  };
  Proc proc{definition, definition.theory, {}, read(definition.start)};
  proc.generic = definition.hasHeader() && !definition.start;
  const uint32_t first = program.channels.size();
  const std::span<const ast::Binding> bindings = program.ast.header(definition);
  proc.parameters.reserve(bindings.size());
  for (size_t i = 0; i < bindings.size(); ++i) {
    const Formal formal = !formals.empty() ? formals[i]
                                           : Formal{i > 0 && program.ast.namesData(bindings[i].type)
                                                        ? Formal::Data
                                                        : Formal::Channel};
    if (formal.kind == Formal::Plain)
      continue;
    if (formal.kind == Formal::Data)
      proc.data.push_back({bindings[i],
                           sortOf(program, formal.data),
                           formal.data,
                           {bindings[i].label.span, bindings[i].label.confidentiality,
                            bindings[i].label.confidentiality}});
    else
      proc.parameters.push_back(
          {program.channels.add({bindings[i], {}}), formal.type, read(bindings[i].label)});
    proc.generic |= !bindings[i].label;
  }
  proc.channels = program.channels.since(first);
  return program.add(std::move(proc), origin);
}

Call callTo(const Program &program, const ast::Call &written, ProcId callee) {
  Call call{{written.callee, callee}, written.span, written.terms, {}, written.bracketed};
  if (callee) {
    const Proc &target = program.procs[callee];
    call.open = target.generic || (!call.bracketed && target.theory.id &&
                                   !program.theories[target.theory.id].variables.empty());
  }
  return call;
}

void declare(Program &program) {
  const ast::Program &ast = program.ast;
  program.isShort = !ast.shorthands.empty();
  program.procs.reserve(ast.procs.size());
  program.origins.procs.reserve(ast.procs.size());
  for (const ast::ProcId id : ast.procs.ids())
    program.expansions.declared.add(
        ast.procs[id].isTemplate ? ProcId() : addHeader(program, {.definition = id}));
  if (!ast.main)
    return;
  const ast::Call &exec = ast.calls[ast.main];
  const ProcId callee = exec.callee.id ? program.expansions.declared[exec.callee.id] : ProcId();
  program.expansions.exec = program.main = program.calls.add(callTo(program, exec, callee));
}

void types(Unit &unit) {
  Program &program = unit.program;
  TypeExpander expander(unit);
  expander.expandDefinitions();
  for (const ast::ProcId id : unit.ast.procs.ids()) {
    const ast::Proc &definition = unit.ast.procs[id];
    if (definition.isTemplate)
      continue;
    Proc &proc = program.procs[program.expansions.declared[id]];
    std::vector<Parameter> &parameters = proc.parameters;
    try {
      const std::vector<Formal> formals = formalsOf(unit.ast, definition, {&definition}, expander);
      auto channel = parameters.begin();
      auto data = proc.data.begin();
      for (const Formal &formal : formals)
        if (formal.kind == Formal::Data) {
          data->sort = sortOf(program, formal.data);
          (data++)->type = formal.data;
        } else {
          (channel++)->type = formal.type;
        }
    } catch (const PastLimit &past) {
      if (unit.diagnostics.errorCount(Pass::Unfold) == 0)
        unit.diagnostics.report(code::limitExceeded, definition.span, past.limit)
            .help("'E * A' has a tag for each member of E, so use smaller enums, or name the type");
      for (Parameter &parameter : parameters)
        parameter.type = expander.faulty();
    }
  }
  expander.finish();
  for (const ast::ProcId id : unit.ast.procs.ids())
    if (const ast::Proc &definition = unit.ast.procs[id];
        !definition.isTemplate && definition.hasHeader())
      expander.checkProvided(unit.ast.header(definition).front(),
                             program.procs[program.expansions.declared[id]].provided().type,
                             {&definition});
}

} // namespace sintegrity::expand
