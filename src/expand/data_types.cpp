// Data types, and where `declassify` may stand.
#include "sintegrity/kernel/kernel.h"
#include "types.h"

namespace sintegrity::expand {

/// A data type names at most one other, and such a chain may be longer than the stack allows.
void TypeExpander::expandData(ast::TypeDefId id) {
  std::vector<ast::TypeDefId> chain;
  for (; id && !expansions_.dataOf[id] && !ast_.typeDefs[id].faulty && !ast_.typeDefs[id].isEnum();
       id = ast_.typeDefs[id].body ? ast_.types[ast_.typeDefs[id].body].definition.id
                                   : ast::TypeDefId())
    chain.push_back(id);
  DataType type{{}, Sorts::boolean};
  if (id && expansions_.dataOf[id])
    type = program_.data.types[expansions_.dataOf[id]];
  else if (id && ast_.typeDefs[id].faulty)
    return;
  for (auto link = chain.rbegin(); link != chain.rend(); ++link) {
    const ast::TypeDef &definition = ast_.typeDefs[*link];
    const auto number = [&](ast::TagId tag) {
      return Value::of(ast_.tags[tag].name, program_.names);
    };
    if (!definition.members.empty())
      type = {{},
              Sorts::number,
              number(definition.members[0]).number,
              number(definition.members[1]).number};
    try {
      for (const ast::TagId length : definition.lengths)
        type.sort = program_.data.sorts.arrayOf(
            type.sort, number(length).name ? UINT64_MAX : number(length).number);
    } catch (const PastLimit &past) {
      unit_.diagnostics.report(code::limitExceeded, definition.span, past.limit)
          .help("send so much data piece by piece");
      return;
    }
    static_cast<Word &>(type) = definition;
    expansions_.dataOf[*link] = program_.data.types.add(type);
  }
}

namespace {

constexpr std::string_view authority = "only the header of the 'exec' process grants a release: "
                                       "'declassify' is the whole type of a used "
                                       "channel, and only another 'declassify' or '1' follows it";

} // namespace

void TypeExpander::findMisplacedReleases() {
  const TypeGraph &types = *unit_.facts.types;
  for (const TypeId id :
       program_.types.since(std::exchange(expansions_.typesSearched, program_.types.size()))) {
    const Type &outer = program_.types[id];
    if (const kernel::MisplacedRelease where = kernel::findMisplacedRelease(program_, types, outer);
        where != kernel::MisplacedRelease::None)
      unit_.diagnostics
          .report(code::misplacedDeclassify, outer.span,
                  where == kernel::MisplacedRelease::BeforeMessages ? "before other messages"
                                                                    : "inside another protocol")
          .help(authority);
  }
}

void TypeExpander::checkProvided(const ast::Binding &provided, TypeId type,
                                 const Environment &environment) {
  const TypeGraph &types = *unit_.facts.types;
  if (types.classOf(type) && types.shape(type).releases)
    if (Diagnostic *error =
            report(environment, code::misplacedDeclassify, provided.span, "on a provided channel"))
      error->help(authority);
}

} // namespace sintegrity::expand
