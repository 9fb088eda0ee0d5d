// The part of `lower` that resolves types, type parameters and enums.
#include "resolver.h"
#include "sintegrity/support/text.h"

#include <algorithm>

namespace sintegrity {

/// `bool` is `false | true`, unless the program defines that name. The full form has neither.
void Resolver::addBool() {
  if (unit_.strict)
    return;
  Names &names = program_.names;
  const std::array truths{names.intern("false"), names.intern("true")};
  members_.insert(truths.begin(), truths.end());
  const Name name = names.find("bool");
  if (!name || std::ranges::count(program_.typeDefs, name, &ast::TypeDef::name) > 0)
    return;
  ast::TypeDef definition{{{name, {}}, {}}, ast::TypeDef::Listed};
  for (const Name truth : truths)
    program_.tags.add({{truth, {}}});
  definition.members = program_.tags.since(program_.tags.size() - truths.size());
  program_.typeDefs.add(definition);
}

void Resolver::typeDef(ast::TypeDef &definition) {
  hasBrokenEnum_ |= definition.isEnum() && muted_;
  types(definition.types, definition.parameters);
  const std::span<const ast::Tag> members = program_.tags.slice(definition.members);
  if (definition.kind == ast::TypeDef::Listed) {
    distinct(members, "member");
    for (const ast::Tag &member : members)
      members_.insert(member.name);
  } else if (definition.kind == ast::TypeDef::Range && members.size() == 2) {
    const std::string &low = program_.spell(members[0]);
    const std::string &high = program_.spell(members[1]);
    if (low.size() != high.size() ? low.size() > high.size() : low > high)
      if (Diagnostic *error = report(code::emptyEnum, {members[0].span.begin, members[1].span.end},
                                     program_.spell(definition)))
        error->help("a range goes upwards, and includes both ends").respell({high + ".." + low});
  }
}

void Resolver::types(IdRange<ast::TypeId> ids, IdRange<ast::TypeParameterId> parameters) {
  distinct(program_.typeParameters.slice(parameters), "type parameter");
  for (const ast::TypeParameterId id : parameters)
    typeParameters_[program_.typeParameters[id].name] = id;
  for (const ast::TypeId id : ids) {
    ast::Type &type = program_.types[id];
    distinct(program_.options.slice(type.options), "label");
    if (type.kind != ast::Type::Named)
      continue;
    const Word use{type.definition.name, type.span};
    if ((type.parameter = typeParameters_[use.name])) {
      typesMatch(use, type.arguments.size(), {}, program_.typeParameters[type.parameter].span);
    } else if (const ast::TypeDefId found =
                   find(type.definition, types_, program_.typeDefs, code::unknownType)) {
      const ast::TypeDef &definition = program_.typeDefs[found];
      if (definition.span.empty())
        program_.shorthands.push_back({use.span, "this is an enum"});
      if (typesMatch(use, type.arguments.size(), definition.parameters, definition.span))
        type.definition.id = found;
    }
  }
  for (const ast::TypeParameter &parameter : program_.typeParameters.slice(parameters))
    typeParameters_[parameter.name] = {};
}

bool Resolver::typesMatch(const Word &use, size_t given, IdRange<ast::TypeParameterId> parameters,
                          Span definition) {
  if (given == parameters.size())
    return true;
  if (isDoubtful(use.name)) {
    current_->faulty = true;
  } else if (Diagnostic *error = report(code::wrongTypeCount, use.span, program_.spell(use),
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

} // namespace sintegrity
