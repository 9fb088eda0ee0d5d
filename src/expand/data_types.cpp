// Data types, and where `declassify` may stand.
#include "sintegrity/ast/printer.h"
#include "sintegrity/kernel/kernel.h"
#include "types.h"

namespace sintegrity::expand {

/// Each leaf follows it, as a type of its own.
DataTypeId TypeExpander::addData(DataType type) {
  Key key;
  key << type.sort << type.low << type.high;
  for (uint32_t leaf = 0, end = 0; DataType & each : type.leaves) {
    each.sort = program_.data.sorts[type.sort].leaves[leaf++];
    each.end = end += program_.data.sorts[each.sort].words;
    each.name = type.name;
    key << each.low << each.high;
  }
  type.canonical =
      expansions_.canonicalData.try_emplace(std::move(key.words), program_.data.types.size())
          .first->second;
  if (type.span.empty()) {
    const auto [entry, isNew] = expansions_.unnamedData.try_emplace({type.canonical, type.name},
                                                                    program_.data.types.size());
    if (!isNew)
      return entry->second;
  }
  const DataTypeId id = program_.data.types.add(type);
  for (DataType leaf : type.leaves) {
    leaf.canonical = DataTypeId(program_.data.types.size());
    program_.data.types.add(leaf);
  }
  return id;
}

/// A data type, `bool`, or perhaps a range.
std::optional<DataType> TypeExpander::asData(const TypeArgument &meaning, bool mayBeRange) const {
  if (meaning.data)
    return program_.data.types[meaning.data];
  const Enumeration *members = meaning.enumeration ? &program_.enums[meaning.enumeration] : nullptr;
  if (members && members->span.empty())
    return DataType{{members->name}, Sorts::boolean};
  if (members && mayBeRange && members->listed.empty())
    return DataType{{members->name}, Sorts::number, members->low, members->high};
  return std::nullopt;
}

std::optional<DataType> TypeExpander::dataType(ast::TypeId id, const Environment &environment) {
  const ast::Type &written = ast_.types[id];
  Sorts &sorts = program_.data.sorts;
  if (written.kind == ast::Type::Named) {
    // The enums come later than the data types, and `bool` is the only one that those may hold.
    if (ast_.namesEnum(id))
      return DataType{{}, Sorts::boolean};
    const TypeArgument meaning = argument(id, environment);
    std::optional<DataType> type = asData(meaning, false);
    if (Diagnostic *error = !type && (meaning.enumeration || meaning.protocol)
                                ? report(environment, code::badDataType, written.span,
                                         fmt::format("'{}' is no data type", spell(meaning)))
                                : nullptr)
      error->help("data is made of ranges, 'int', 'bool', arrays and records");
    return type;
  }
  if (written.kind != ast::Type::Record) {
    const auto bounds = unit_.constants.bounds(written, environment.indices);
    if (!bounds || written.kind == ast::Type::Range)
      return bounds ? std::optional(DataType{{}, Sorts::number, bounds->first, bounds->second})
                    : std::nullopt;
    std::optional<DataType> type = dataType(ast_.typeArguments[written.arguments[0]], environment);
    if (type)
      type->sort = sorts.arrayOf(type->sort, bounds->second);
    return type;
  }
  std::vector<Field> fields;
  std::map<std::string, DataType> byName;
  for (const ast::Option &field : ast_.options.slice(written.options)) {
    const std::optional<DataType> type = dataType(field.next, environment);
    if (!type)
      return std::nullopt;
    fields.push_back({ast_.spell(field), type->sort});
    byName[ast_.spell(field)] = *type;
  }
  DataType record{{}, sorts.recordOf(fields, true)};
  for (const auto &[name, type] : byName)
    std::ranges::copy(type.leaves.empty() ? std::span(&type, 1) : std::span(type.leaves),
                      std::back_inserter(record.leaves));
  return record;
}

void TypeExpander::expandData(ast::TypeDefId id) {
  const ast::TypeDef &definition = ast_.typeDefs[id];
  try {
    if (std::optional<DataType> type =
            definition.faulty ? std::nullopt : dataType(definition.body, {&definition})) {
      static_cast<Word &>(*type) = definition;
      expansions_.dataOf[id] = addData(*type);
    }
  } catch (const PastLimit &past) {
    unit_.diagnostics.report(code::limitExceeded, definition.span, past.limit)
        .help("send so much data piece by piece");
  }
}

DataTypeId TypeExpander::dataInPlace(ast::TypeId id, const Environment &environment) {
  std::optional<DataType> type =
      environment.owner->faulty ? std::nullopt : dataType(id, environment);
  if (!type)
    return {};
  static_cast<Word &>(*type) = {program_.names.intern(ast::spell(ast_, id)), {}};
  return addData(*type);
}

TypeId TypeExpander::levelled(ast::TypeId id, const TypeArgument &payload, LevelId level,
                              TypeId next, const Environment &environment) {
  const ast::Type &written = ast_.types[id];
  const std::optional<DataType> type = asData(payload, true);
  if (Diagnostic *error =
          !type && (payload.enumeration || payload.protocol)
              ? report(environment, code::badDataType, program_.terms[written.level].span,
                       "only data has a level of its own")
              : nullptr)
    error->help("a tag or a channel is as secret as the channel that it travels on");
  if (!type || !level)
    return faulty();
  const TypeId made = carrying({.data = payload.data ? payload.data : addData(*type)},
                               written.kind == ast::Type::Tensor, next, written.span);
  program_.types[made].level = level;
  return made;
}

namespace {

constexpr std::string_view authority = "only the header of the 'exec' process grants a release: "
                                       "'declassify' is the whole type of a used channel, and only "
                                       "another 'declassify' or '1' follows it";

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
