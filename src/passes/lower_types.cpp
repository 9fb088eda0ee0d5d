// The part of `lower` that resolves types, type parameters and enums.
#include "resolver.h"
#include "sintegrity/core/value.h"
#include "sintegrity/support/text.h"

#include <algorithm>

namespace sintegrity::lowering {
namespace {

/// `bool` is `false | true`, unless the program defines that name.
void addBool(ast::Program &program) {
  Names &names = program.names;
  const std::array truths{names.intern("false"), names.intern("true")};
  const Name name = names.find("bool");
  if (!name || std::ranges::count(program.typeDefs, name, &ast::TypeDef::name) > 0)
    return;
  ast::TypeDef definition{{{name, {}}, {}}, ast::TypeDef::Listed};
  for (const Name truth : truths)
    program.tags.add({{truth, {}}});
  definition.members = program.tags.since(program.tags.size() - truths.size());
  program.typeDefs.add(definition);
}

/// `int` is all 64-bit numbers, unless the program defines that name.
void addInt(ast::Program &program) {
  Names &names = program.names;
  const Name name = names.find("int");
  if (!name || std::ranges::count(program.typeDefs, name, &ast::TypeDef::name) > 0)
    return;
  ast::TypeDef definition{{{name, {}}, {}}, ast::TypeDef::Data};
  for (const int64_t end : {INT64_MIN, INT64_MAX})
    program.tags.add({{names.intern(std::to_string(end)), {}}});
  definition.members = program.tags.since(program.tags.size() - 2);
  program.typeDefs.add(definition);
}

} // namespace

void addBuiltinTypes(ast::Program &program) {
  addBool(program);
  addInt(program);
}

void TypeResolver::dataDef(const ast::TypeDef &definition) {
  const auto refuse = [&](Span span, const std::string &why, std::string_view help) {
    if (Diagnostic *error = names_.report(code::badDataType, span, why))
      error->help(help);
  };
  for (const ast::Tag &length : program_.tags.slice(definition.lengths))
    if (program_.spell(length) == "0")
      refuse(length.span, "this array has no element", "an array has at least one element");
  if (const ast::TypeDefId named =
          definition.body ? program_.types[definition.body].definition.id : ast::TypeDefId();
      named && program_.typeDefs[named].kind != ast::TypeDef::Data &&
      !program_.typeDefs[named].span.empty())
    refuse(program_.types[definition.body].span,
           fmt::format("'{}' is no data type", program_.spell(program_.typeDefs[named])),
           "data is made of ranges, 'int', 'bool' and arrays; an enum of numbers can be declared "
           "with 'data' instead");
  if (const std::span<const ast::Tag> ends = program_.tags.slice(definition.members);
      !ends.empty()) {
    const Value low = Value::of(ends[0].name, program_.names);
    const Value high = Value::of(ends[1].name, program_.names);
    const Span span{ends[0].span.begin, ends[1].span.end};
    if (low.name || high.name)
      refuse(span, "this range is beyond 64 bits",
             "'int' has all 64-bit numbers; for more, use an array");
    else if (low.number > high.number)
      refuse(span, "this range is empty", "a range goes upwards, and includes both ends");
  }
}

/// Each data type names at most one other, so a cycle is a chain that comes back.
void TypeResolver::findCircularData() {
  Table<ast::TypeDefId, ast::TypeDefId> reachedFrom(program_.typeDefs.size());
  for (const ast::TypeDefId start : program_.typeDefs.ids())
    for (ast::TypeDefId id = start; id && (!reachedFrom[id] || reachedFrom[id] == start);) {
      ast::TypeDef &definition = program_.typeDefs[id];
      if (definition.kind != ast::TypeDef::Data || !definition.body)
        break;
      if (std::exchange(reachedFrom[id], start)) {
        names_.within(definition, [&] {
          if (Diagnostic *error = names_.report(code::circularDefinition, definition.span,
                                                "data type", program_.spell(definition), "holds"))
            error->help("data has a fixed size; for a list of any length, send it piece by piece");
        });
        break;
      }
      id = program_.types[definition.body].definition.id;
    }
}

/// After `in`, a bare name is an enum if there is one, and else an array if the process binds it.
void TypeResolver::classifyLoops(const ast::Proc &proc) {
  if (proc.loops.empty())
    return;
  std::set<Name> arrays;
  for (const ast::Binding &binding : program_.header(proc))
    arrays.insert(binding.name);
  for (const ast::Step &step : program_.steps.slice(program_.stepsOf(proc)))
    arrays.insert(step.bound.name);
  for (const ast::Compound &compound : program_.compounds.slice(proc.compounds))
    arrays.insert(compound.variable.name);
  for (const ast::TypeParameter &parameter : program_.typeParameters.slice(proc.parameters))
    arrays.erase(parameter.name);
  for (const ast::LoopId id : proc.loops)
    if (ast::Loop &loop = program_.loops[id]; loop.members) {
      const Name name = program_.types[loop.members].definition.name;
      if (arrays.contains(name) &&
          !(names_.types[name] && program_.typeDefs[names_.types[name]].isEnum()))
        program_.types[std::exchange(loop.members, {})] = {};
      else
        loop.array = {};
    }
}

void TypeResolver::typeDef(ast::TypeDef &definition) {
  names_.hasBrokenEnum |= definition.isEnum() && names_.muted;
  types(definition.types, definition.parameters);
  const std::span<const ast::Tag> members = program_.tags.slice(definition.members);
  if (definition.kind == ast::TypeDef::Data) {
    dataDef(definition);
  } else if (definition.kind == ast::TypeDef::Listed) {
    names_.distinct(members, "member");
    for (const ast::Tag &member : members)
      names_.members.insert(member.name);
  } else if (definition.kind == ast::TypeDef::Range && members.size() == 2) {
    const std::string &low = program_.spell(members[0]);
    const std::string &high = program_.spell(members[1]);
    if (low.size() != high.size() ? low.size() > high.size() : low > high)
      if (Diagnostic *error =
              names_.report(code::emptyEnum, {members[0].span.begin, members[1].span.end},
                            program_.spell(definition)))
        error->help("a range goes upwards, and includes both ends").guess({high + ".." + low});
  }
}

void TypeResolver::types(IdRange<ast::TypeId> ids, IdRange<ast::TypeParameterId> parameters) {
  names_.distinct(program_.typeParameters.slice(parameters), "type parameter");
  for (const ast::TypeParameterId id : parameters)
    typeParameters_[program_.typeParameters[id].name] = id;
  for (const ast::TypeId id : ids) {
    ast::Type &type = program_.types[id];
    names_.distinct(program_.options.slice(type.options), "tag");
    if (type.kind != ast::Type::Named)
      continue;
    const Word use{type.definition.name, type.span};
    if ((type.parameter = typeParameters_[use.name])) {
      typesMatch(use, type.arguments.size(), {}, program_.typeParameters[type.parameter].span);
    } else if (const ast::TypeDefId found = names_.find(type.definition, names_.types,
                                                        program_.typeDefs, code::unknownType)) {
      const ast::TypeDef &definition = program_.typeDefs[found];
      if (definition.span.empty())
        program_.shorthands.push_back(
            {use.span, definition.isEnum() ? "this is an enum" : "this is a data type"});
      if (typesMatch(use, type.arguments.size(), definition.parameters, definition.span))
        type.definition.id = found;
    }
  }
  for (const ast::TypeParameter &parameter : program_.typeParameters.slice(parameters))
    typeParameters_[parameter.name] = {};
}

bool TypeResolver::typesMatch(const Word &use, size_t given,
                              IdRange<ast::TypeParameterId> parameters, Span definition) {
  if (given == parameters.size())
    return true;
  if (names_.isDoubtful(use.name)) {
    names_.current->faulty = true;
  } else if (Diagnostic *error =
                 names_.report(code::wrongTypeCount, use.span, program_.spell(use),
                               counted(parameters.size(), "type argument"), given)) {
    if (!definition.empty())
      error->note(definition, "it is defined here");
    const std::string names = joined(program_.typeParameters.slice(parameters), ", ",
                                     [&](const Word &name) { return program_.spell(name); });
    error->help(parameters.empty()
                    ? "leave the '<...>' out"
                    : fmt::format("give a type or an enum for each parameter of '{}<{}>'",
                                  program_.spell(use), names));
  }
  return false;
}

} // namespace sintegrity::lowering
