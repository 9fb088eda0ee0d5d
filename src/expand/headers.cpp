#include "headers.h"

#include "costs.h"
#include "sintegrity/expand/expand.h"
#include "terms.h"

namespace sintegrity::expand {
namespace {

void addDataParameters(const Program &program, const ast::Binding &binding, DataTypeId id,
                       Proc &proc) {
  const Label label{binding.label.span, binding.label.confidentiality,
                    binding.label.confidentiality};
  const size_t leaves = id ? program.data.types[id].leaves.size() : 0;
  if (leaves == 0)
    proc.data.push_back({binding, id ? program.data.types[id].sort : SortId(), id, label});
  for (size_t i = 0; i < leaves; ++i) {
    const DataTypeId leaf(id.index + 1 + i);
    proc.data.push_back({binding,
                         program.data.types[leaf].sort,
                         leaf,
                         label,
                         {},
                         i == 0 ? DataParameter::FirstLeaf : DataParameter::NextLeaf});
  }
}

/// Still without their types.
Formal familyOf(Unit &unit, const ast::Binding &binding, const std::vector<Value> &indices) {
  Formal formal{Formal::Family};
  for (const Value &index : indices)
    formal.family.push_back(
        {index, unit.constants.memberName(binding.name, index),
         labelWith(unit, binding.label, {{binding.family.variable.id, index}})});
  return formal;
}

Formal typedFamilyOf(Unit &unit, const ast::Binding &binding, Environment environment,
                     TypeExpander &types) {
  Formal formal = familyOf(unit, binding,
                           environment.owner->faulty ? std::vector<Value>()
                                                     : types.members(binding.family, environment));
  const bool varies = !std::ranges::all_of(unit.ast.formulasIn(unit.ast.types[binding.type].span),
                                           [&](ast::Expr each) { return unit.ast.isClosed(each); });
  unit.budget.spend(cost::argument * formal.family.size());
  for (Member &member : formal.family) {
    environment.indices = {{binding.family.variable.id, member.index}};
    member.type = varies || !formal.family[0].type ? types.protocol(binding.type, environment)
                                                   : formal.family[0].type;
  }
  return formal;
}

/// What `lower` can tell of a header without parameters.
std::vector<Formal> outlineOf(Unit &unit, const ast::Proc &proc) {
  std::vector<Formal> formals;
  formals.reserve(proc.bindings.size());
  for (const ast::Binding &binding : unit.ast.header(proc))
    formals.push_back(binding.family.loop
                          ? familyOf(unit, binding,
                                     proc.faulty ? std::vector<Value>()
                                                 : unit.constants.members(binding.family, {}))
                          : Formal{!formals.empty() && unit.ast.namesData(binding.type)
                                       ? Formal::Data
                                       : Formal::Channel});
  return formals;
}

void giveTypes(Program &program, const ast::Proc &definition, std::span<const Formal> formals,
               Proc &proc) {
  auto channel = proc.parameters.begin();
  proc.data.clear();
  for (size_t i = 0; i < formals.size(); ++i) {
    if (formals[i].kind == Formal::Data)
      addDataParameters(program, program.ast.header(definition)[i], formals[i].data, proc);
    else if (formals[i].type)
      (channel++)->type = formals[i].type;
    for (const Member &member : formals[i].family)
      (channel++)->type = member.type;
  }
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

std::vector<Formal> formalsOf(Unit &unit, const ast::Proc &proc, const Environment &environment,
                              TypeExpander &types) {
  std::vector<Formal> formals;
  for (const ast::Binding &binding : unit.ast.header(proc))
    formals.push_back(binding.family.loop ? typedFamilyOf(unit, binding, environment, types)
                      : formals.empty()
                          ? Formal{Formal::Channel, types.protocol(binding.type, environment), {}}
                          : formalOf(unit.ast, binding, environment, types));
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
    const Formal &formal = formals[i];
    if (formal.kind == Formal::Plain)
      continue;
    if (formal.kind == Formal::Data)
      addDataParameters(program, bindings[i], formal.data, proc);
    else if (formal.kind != Formal::Family)
      proc.parameters.push_back(
          {program.channels.add({bindings[i], {}}), formal.type, read(bindings[i].label)});
    for (const auto &[index, name, label, type] : formal.family) {
      proc.parameters.push_back(
          {program.channels.add({{name, bindings[i].span}, {}}), type, read(label)});
      proc.faulty |=
          hasIndex(program.ast, label.confidentiality) || hasIndex(program.ast, label.integrity);
    }
    proc.faulty |= formal.kind == Formal::Family && formal.family.empty();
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

void declare(Unit &unit) {
  Program &program = unit.program;
  const ast::Program &ast = program.ast;
  program.isShort = !ast.shorthands.empty();
  program.procs.reserve(ast.procs.size());
  program.origins.procs.reserve(ast.procs.size());
  for (const ast::ProcId id : ast.procs.ids())
    program.expansions.declared.add(
        ast.procs[id].isTemplate
            ? ProcId()
            : addHeader(program, {.definition = id}, outlineOf(unit, ast.procs[id])));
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
      giveTypes(program, definition, formalsOf(unit, definition, {&definition}, expander), proc);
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
