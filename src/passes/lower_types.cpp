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

/// Unless the program defines that name.
void addNumbers(ast::Program &program, std::string_view spelling, int64_t low, int64_t high) {
  const Name name = program.names.find(spelling);
  if (!name || std::ranges::count(program.typeDefs, name, &ast::TypeDef::name) > 0)
    return;
  const auto bound = [&](int64_t number) {
    const Name digits = program.names.intern(std::to_string(number));
    return program.operations.since(
        program.operations.add({ast::Operation::Number, {{digits, {}}, {}}}).index);
  };
  program.typeDefs.add(
      {{{name, {}}, {}},
       ast::TypeDef::Data,
       {},
       program.types.add({.kind = ast::Type::Range, .low = bound(low), .high = bound(high)})});
}

} // namespace

void addBuiltinTypes(ast::Program &program) {
  addBool(program);
  addNumbers(program, "int", INT64_MIN, INT64_MAX);
  addNumbers(program, "u8", 0, UINT8_MAX);
  addNumbers(program, "u16", 0, UINT16_MAX);
  addNumbers(program, "u32", 0, UINT32_MAX);
}

void TypeResolver::requireData(ast::TypeId id) {
  const ast::Type &type = program_.types[id];
  if (const ast::TypeDefId named = type.definition.id;
      named && program_.typeDefs[named].kind != ast::TypeDef::Data &&
      !program_.typeDefs[named].span.empty())
    if (Diagnostic *error =
            names_.report(code::badDataType, type.span,
                          fmt::format("'{}' is no data type", program_.spell(type.definition))))
      error->help("data is made of ranges, 'int', 'bool', arrays and records; an enum of numbers "
                  "can be declared with 'data' instead");
}

/// What a type parameter stands for is judged in each copy.
void TypeResolver::requireLevelled(const ast::Type &type) {
  const ast::Type &payload = program_.types[program_.typeArguments[type.arguments[0]]];
  const ast::TypeDef *named =
      payload.definition.id ? &program_.typeDefs[payload.definition.id] : nullptr;
  if (named ? named->kind == ast::TypeDef::Protocol ||
                  (named->kind == ast::TypeDef::Listed && !named->span.empty())
            : payload.kind != ast::Type::Named && !payload.isData())
    if (Diagnostic *error = names_.report(code::badDataType, program_.terms[type.level].span,
                                          "only data has a level of its own"))
      error->help("a tag or a channel is as secret as the channel that it travels on; use a data "
                  "type, 'bool' or a range");
}

void TypeResolver::bounds(IdRange<ast::TypeId> ids) {
  for (const ast::Type &type : program_.types.slice(ids))
    if (!type.high.empty() && !names_.current->faulty && program_.isClosed(type.high) &&
        (type.low.empty() || program_.isClosed(type.low)))
      names_.current->faulty |= !names_.unit.constants.bounds(type, {});
}

std::vector<ast::TypeDefId> TypeResolver::namedIn(const ast::TypeDef &definition) const {
  std::vector<ast::TypeDefId> named;
  for (const ast::TypeId id :
       definition.kind == ast::TypeDef::Data ? definition.types : IdRange<ast::TypeId>())
    if (program_.types[id].definition.id && program_.namesData(id))
      named.push_back(program_.types[id].definition.id);
  return named;
}

/// A depth-first search with a stack of its own, as a chain of data types may be long. It leaves
/// them in an order in which each comes after those that it holds.
void TypeResolver::findCircularData() {
  enum Visit : uint8_t { New, Open, Done };
  Table<ast::TypeDefId, Visit> states(program_.typeDefs.size());
  std::vector<std::pair<ast::TypeDefId, std::vector<ast::TypeDefId>>> path;
  const auto enter = [&](ast::TypeDefId id) {
    ast::TypeDef &definition = program_.typeDefs[id];
    if (states[id] == New && definition.kind == ast::TypeDef::Data) {
      states[id] = Open;
      path.emplace_back(id, namedIn(definition));
    } else if (states[id] == Open) {
      names_.within(definition, [&] {
        if (Diagnostic *error = names_.report(code::circularDefinition, definition.span,
                                              "data type", program_.spell(definition), "holds"))
          error->help("data has a fixed size; for a list of any length, send it piece by piece");
      });
    }
  };
  for (const ast::TypeDefId root : program_.typeDefs.ids())
    for (enter(root); !path.empty();)
      if (auto &[id, held] = path.back(); held.empty()) {
        states[program_.dataOrder.emplace_back(id)] = Done;
        path.pop_back();
      } else {
        const ast::TypeDefId next = held.back();
        held.pop_back();
        enter(next);
      }
}

void TypeResolver::classifyLoop(ast::LoopId id, const std::function<bool(Name)> &isVariable) {
  ast::Loop &loop = program_.loops[id];
  if (!loop.members || loop.array.empty())
    return;
  const Name name = program_.types[loop.members].definition.name;
  if (isVariable(name) && !(names_.types[name] && program_.typeDefs[names_.types[name]].isEnum()))
    program_.types[std::exchange(loop.members, {})] = {};
  else
    loop.array = {};
}

/// After `in`, a bare name is an enum if there is one, and else an array if the process binds it.
void TypeResolver::classifyLoops(const ast::Proc &proc) {
  if (proc.loops.empty())
    return;
  std::set<Name> arrays;
  for (const auto &entry : program_.constantNamed)
    arrays.insert(entry.first);
  for (const ast::Binding &binding : program_.header(proc))
    arrays.insert(binding.name);
  for (const ast::Step &step : program_.steps.slice(program_.stepsOf(proc)))
    arrays.insert(step.bound.name);
  for (const ast::Compound &compound : program_.compounds.slice(proc.compounds))
    arrays.insert(compound.variable.name);
  for (const ast::TypeParameter &parameter : program_.typeParameters.slice(proc.parameters))
    arrays.erase(parameter.name);
  for (const ast::LoopId id : proc.loops)
    classifyLoop(id, [&](Name name) { return arrays.contains(name); });
}

void TypeResolver::typeDef(ast::TypeDef &definition) {
  names_.hasBrokenEnum |= definition.isEnum() && names_.muted;
  types(definition.types, definition.parameters);
  names_.distinct(program_.tags.slice(definition.members), "member");
  if (definition.kind == ast::TypeDef::Data && definition.body)
    requireData(definition.body);
}

void TypeResolver::types(IdRange<ast::TypeId> ids, IdRange<ast::TypeParameterId> parameters) {
  names_.distinct(program_.typeParameters.slice(parameters), "type parameter");
  for (const ast::TypeParameterId id : parameters)
    typeParameters_[program_.typeParameters[id].name] = id;
  for (const ast::TypeId id : ids) {
    ast::Type &type = program_.types[id];
    names_.distinct(program_.options.slice(type.options),
                    type.kind == ast::Type::Record ? "field" : "tag");
    // The parts of a type come before it.
    if (type.kind == ast::Type::Array)
      requireData(program_.typeArguments[type.arguments[0]]);
    for (const ast::OptionId field :
         type.kind == ast::Type::Record ? type.options : IdRange<ast::OptionId>())
      requireData(program_.options[field].next);
    if (type.level)
      requireLevelled(type);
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
