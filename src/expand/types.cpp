#include "types.h"

#include "costs.h"
#include "sintegrity/ast/printer.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"
#include "terms.h"

namespace sintegrity::expand {

EnumId TypeExpander::expandEnum(ast::TypeDefId id) {
  const Enumeration &made = *unit_.constants.enumeration(id);
  if (uint64_t(made.high - made.low) >= limits::enumMembers ||
      made.listed.size() > limits::enumMembers)
    throw PastLimit{fmt::format("{} members in an enum", limits::enumMembers)};
  return program_.enums.add(made);
}

std::vector<Value> TypeExpander::members(const ast::Over &over, const Environment &environment) {
  const ast::TypeId named = ast_.loops[over.loop].members;
  if (!named || !ast_.types[named].parameter)
    return unit_.constants.members(over, {});
  std::vector<Value> values;
  const EnumId all = enumeration(named, environment, "a family");
  for (size_t i = 0; all && i < program_.enums[all].size(); ++i)
    values.push_back(program_.enums[all][i]);
  return values;
}

void TypeExpander::expandDefinitions() {
  expansions_.dataOf.extend(ast_.typeDefs.size());
  expansions_.enumOf.extend(ast_.typeDefs.size());
  expansions_.typeDefOf.extend(ast_.typeDefs.size());
  using Firsts = std::map<std::tuple<std::vector<Name>, int64_t, int64_t>, EnumId>;
  Firsts withMembers;
  Firsts withOrder;
  for (const ast::TypeDefId id : ast_.dataOrder)
    expandData(id);
  for (const ast::TypeDefId id : ast_.typeDefs.ids()) {
    const ast::TypeDef &definition = ast_.typeDefs[id];
    if (definition.kind == ast::TypeDef::Protocol && definition.parameters.empty())
      expansions_.typeDefOf[id] = instance(id, {}, {});
    if (!definition.isEnum() || definition.faulty)
      continue;
    try {
      const EnumId made = expansions_.enumOf[id] = expandEnum(id);
      Enumeration &result = program_.enums[made];
      result.canonical =
          withMembers.try_emplace({result.sorted, result.low, result.high}, made).first->second;
      result.sameOrder =
          withOrder.try_emplace({result.listed, result.low, result.high}, made).first->second;
    } catch (const PastLimit &past) {
      unit_.diagnostics.report(code::limitExceeded, definition.span, past.limit)
          .help("each member is a tag of a choice, so enums are meant to be small: model only "
                "the values that the protocol tells apart, or declare it with 'data'");
    }
  }

  std::ranges::reverse(pending_);
}

TypeDefId TypeExpander::instance(ast::TypeDefId id, std::vector<TypeArgument> arguments, Span use) {
  const ast::TypeDef &definition = ast_.typeDefs[id];
  // The instance counts as faulty until `fill` has given it a body.
  TypeDef made{{definition, definition.extent, true}, {}};
  if (!arguments.empty()) {
    Key key;
    key << id;
    for (const TypeArgument &argument : arguments)
      key << argument.protocol << argument.enumeration << argument.data;
    if (const auto known = expansions_.typeDefInstances.find(key.words);
        known != expansions_.typeDefInstances.end())
      return known->second;
    unit_.budget.spend(cost::instance);
    made.name = program_.names.intern(
        fmt::format("{}<{}>", ast_.spell(definition),
                    joined(arguments, ", ", [&](const auto &each) { return spell(each); })));
    expansions_.typeDefInstances.emplace(key.words, program_.typeDefs.size());
  }
  made.named =
      program_.types.add({.kind = Type::Named, .definition = TypeDefId(program_.typeDefs.size())});
  pending_.push_back({program_.typeDefs.add(made),
                      id,
                      {&definition, definition.parameters, std::move(arguments), use}});
  return pending_.back().instance;
}

void TypeExpander::fill(const Pending &pending) {
  const ast::TypeDef &definition = ast_.typeDefs[pending.definition];
  if (definition.faulty)
    return;
  const ast::Type &body = ast_.types[definition.body];
  if (body.isData()) {
    protocol(definition.body, pending.environment);
    return;
  }
  if (body.kind == ast::Type::Named) {
    report(pending.environment, code::notContractive, body.definition.span, ast_.spell(definition),
           ast_.spell(body.definition))
        ->label("says nothing of the first message")
        .help("a definition is not an alias: start it with '1', '+{', '&{', '*' or '-o'; two "
              "types with the same messages are equal anyway");
    if (body.parameter || ast_.namesEnum(definition.body) || ast_.namesData(definition.body) ||
        !body.arguments.empty())
      return;
  }
  const TypeId type = protocol(definition.body, pending.environment);
  program_.typeDefs[pending.instance].body = type;
  program_.typeDefs[pending.instance].faulty = false;
}

const TypeGraph &TypeExpander::finish() {
  // The latest first, so that arguments which grow without end soon meet their limit.
  while (!pending_.empty()) {
    const Pending next = std::move(pending_.back());
    pending_.pop_back();
    try {
      fill(next);
    } catch (const PastLimit &past) {
      unit_.diagnostics.report(code::limitExceeded, next.environment.owner->span, past.limit)
          .help("a type is copied for each list of arguments, and 'E * A' has a tag for each "
                "member of E; a type that uses itself must do so with the same arguments");
      std::erase_if(pending_, [&](const Pending &each) {
        return !each.environment.arguments.empty() || unit_.budget.ranOut();
      });
    }
  }
  std::optional<TypeGraph> &graph = unit_.facts.types;
  if (graph && graph->isCurrent())
    return *graph;
  const bool isFirst = !graph;
  graph.emplace(program_);
  findMisplacedReleases();
  // This may run between two bodies, where no one could report a limit. The next step will.
  if (!isFirst)
    unit_.budget.spend(std::min<uint64_t>(unit_.budget.left(),
                                          cost::classification *
                                              (program_.types.size() + program_.options.size())));
  return *graph;
}

/// Under arguments, a type with the same parts is made once, so that `T<A * 1>` finds its instance.
template <class Make>
TypeId TypeExpander::shared(Key key, const Environment &environment, Make make) {
  if (environment.arguments.empty())
    return make();
  unit_.budget.spend(cost::type + cost::option * key.words.size());
  TypeId &type = expansions_.typeInstances[std::move(key.words)];
  return type ? type : type = make();
}

TypeId TypeExpander::choiceOver(EnumId members, Type::Kind kind, TypeId next, Span span) {
  const Enumeration &labels = program_.enums[members];
  unit_.budget.spend(cost::option * labels.size());
  const uint32_t first = program_.options.size();
  for (size_t i = 0; i < labels.size(); ++i)
    program_.options.add({{program_.names.intern(labels[i].spell(program_.names)), span}, next});
  return program_.types.add({.kind = kind,
                             .span = span,
                             .options = program_.options.since(first),
                             .enumeration = members});
}

TypeId TypeExpander::boxed(EnumId members) {
  const Span span = program_.enums[members].span;
  TypeId &type = expansions_.boxed[members];
  return type ? type
              : type = choiceOver(members, Type::Plus, program_.types.add({.span = span}), span);
}

TypeId TypeExpander::carrying(TypeArgument payload, bool providerSends, TypeId next, Span span) {
  if (!payload.enumeration && !payload.data)
    return faulty();
  return payload.enumeration
             ? choiceOver(payload.enumeration, providerSends ? Type::Plus : Type::With, next, span)
             : program_.types.add({.kind = providerSends ? Type::DataTensor : Type::DataLolli,
                                   .span = span,
                                   .next = next,
                                   .data = payload.data});
}

TypeId TypeExpander::infix(ast::TypeId id, TypeArgument payload, TypeId next,
                           const Environment &environment) {
  const ast::Type &type = ast_.types[id];
  const bool tensor = type.kind == ast::Type::Tensor;
  if (type.kind == ast::Type::Declassify && payload.protocol) {
    enumeration(ast_.payloadOf(id), environment, "'declassify'");
    return faulty();
  }
  const LevelId level = type.level && !environment.owner->faulty
                            ? levelWith(unit_, type.level, environment.indices)
                            : LevelId();
  return shared(Key() << id << payload.protocol << payload.enumeration << payload.data << next
                      << level,
                environment, [&] {
                  if (type.level)
                    return levelled(id, payload, level, next, environment);
                  if (!payload.protocol) {
                    const TypeId made = carrying(payload, tensor, next, type.span);
                    program_.types[made].releases =
                        type.kind == ast::Type::Declassify && (payload.data || payload.enumeration);
                    return made;
                  }
                  return program_.types.add({.kind = tensor ? Type::Tensor : Type::Lolli,
                                             .span = type.span,
                                             .payload = payload.protocol,
                                             .next = next});
                });
}

/// `1`, a choice, or the name of an `stype`.
TypeId TypeExpander::simple(ast::TypeId id, const Environment &environment) {
  const ast::Type &type = ast_.types[id];
  if (type.kind == ast::Type::Named) {
    const ast::TypeDefId definition = type.definition.id;
    if (!definition)
      return faulty();
    const TypeDefId meant =
        type.arguments.empty()
            ? expansions_.typeDefOf[definition]
            : instance(definition, arguments(type.arguments, environment), type.span);
    return meant ? program_.typeDefs[meant].named : faulty();
  }
  Type made{.span = type.span};
  if (type.kind != ast::Type::One)
    made.kind = type.kind == ast::Type::Plus ? Type::Plus : Type::With;
  Key key;
  key << id;
  std::vector<Option> options;
  ast::TypeId last;
  for (const ast::Option &option : ast_.options.slice(type.options)) {
    const bool shares = std::exchange(last, option.next) == option.next;
    const TypeId next = shares ? options.back().next : protocol(option.next, environment);
    options.push_back({option, next, shares});
    key << next;
  }
  return shared(std::move(key), environment, [&] {
    made.options = program_.options.append(options);
    return program_.types.add(made);
  });
}

TypeArgument TypeExpander::argument(ast::TypeId id, const Environment &environment) {
  const ast::Type &type = ast_.types[id];
  if (type.parameter)
    return environment.arguments[environment.parameters.position(type.parameter)];
  if (ast_.namesEnum(id))
    return {{}, expansions_.enumOf[type.definition.id]};
  if (type.isData())
    return {.data = dataInPlace(id, environment)};
  if (ast_.namesData(id))
    return {.data = expansions_.dataOf[type.definition.id]};
  TypeArgument result;
  for (const TypeArgument &each : environment.arguments)
    result.depth = std::max(result.depth, each.depth + 1);
  if (!type.isInfix()) {
    result.protocol = simple(id, environment);
    return result;
  }
  // A chain of `*` and `-o` may be longer than the stack allows.
  std::vector<ast::TypeId> chain;
  for (; ast_.types[id].isInfix(); id = ast_.continuationOf(id))
    chain.push_back(id);
  result.protocol = protocol(id, environment);
  for (auto link = chain.rbegin(); link != chain.rend(); ++link)
    result.protocol =
        infix(*link, argument(ast_.payloadOf(*link), environment), result.protocol, environment);
  return result;
}

std::vector<TypeArgument> TypeExpander::arguments(IdRange<ast::TypeArgumentId> types,
                                                  const Environment &environment) {
  std::vector<TypeArgument> given;
  for (const ast::TypeId type : ast_.typeArguments.slice(types))
    if (given.emplace_back(argument(type, environment)).depth > limits::typeArgumentDepth)
      throw PastLimit{fmt::format("{} type arguments, each made from the one before",
                                  limits::typeArgumentDepth)};
  return given;
}

TypeId TypeExpander::protocol(ast::TypeId id, const Environment &environment) {
  const TypeArgument meaning = argument(id, environment);
  if (const std::string name = meaning.enumeration || meaning.data ? ast::spell(ast_, id) : "";
      !name.empty())
    if (Diagnostic *error = report(environment, code::misplacedEnum, ast_.types[id].span, name,
                                   meaning.data ? "a data type" : "an enum"))
      error->help(fmt::format("a channel carries values: write '{0} * 1' for one that its provider "
                              "sends, or '{0} -o 1' for one that it receives",
                              name));
  return meaning.protocol ? meaning.protocol : faulty();
}

EnumId TypeExpander::enumeration(ast::TypeId id, const Environment &environment,
                                 std::string_view user) {
  const TypeArgument meaning = argument(id, environment);
  if (const ast::Type &type = ast_.types[id];
      (meaning.protocol || meaning.data) &&
      (type.kind != ast::Type::Named || type.parameter || type.definition.id))
    if (Diagnostic *error =
            report(environment, code::notAnEnum, type.span, clip(ast::spell(ast_, id), 72),
                   meaning.data ? "a data type" : "a protocol", user))
      error->help(meaning.data
                      ? "write the bounds, as in 'for i in 0..9'"
                      : "name an enum, such as 'bool', or one defined like 'enum digit = 0..9'");
  return meaning.enumeration;
}

std::string TypeExpander::spell(const TypeArgument &argument) const {
  if (argument.enumeration)
    return program_.spell(program_.enums[argument.enumeration]);
  if (argument.data)
    return program_.spell(program_.data.types[argument.data]);
  return argument.protocol ? sintegrity::spell(program_, argument.protocol) : "?";
}

Diagnostic &TypeExpander::noteUse(Diagnostic &error, const Environment &environment) const {
  std::vector<std::string> equations;
  equations.reserve(environment.arguments.size());
  for (size_t i = 0; i < environment.arguments.size(); ++i)
    equations.push_back(ast_.spell(ast_.typeParameters[environment.parameters[i]]) + " = " +
                        spell(environment.arguments[i]));
  if (!equations.empty())
    error.note(environment.use,
               fmt::format("this use makes the copy of '{}' with {}",
                           ast_.spell(*environment.owner), prose(equations, "and")));
  return error;
}

} // namespace sintegrity::expand
