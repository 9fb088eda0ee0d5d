#include "requests.h"
#include "sintegrity/ide/occurrences.h"
#include "sintegrity/syntax/parse.h"

namespace sintegrity::lsp {
namespace {

/// The name under the cursor, among all names.
struct Cursor {
  Cursor(const Document &document, const Json &params)
      : all(occurrencesIn(document.unit())),
        at(occurrenceAt(all, document.offset(params.at("position")))) {}

  std::vector<Occurrence> all;
  const Occurrence *at;
};

} // namespace

Json definition(const Document &document, const Json &params) {
  const Cursor cursor(document, params);
  return cursor.at ? document.location(cursor.at->definition) : Json();
}

Json references(const Document &document, const Json &params) {
  const Cursor cursor(document, params);
  const bool withDefinition = params.value("/context/includeDeclaration"_json_pointer, true);
  Json locations = Json::array();
  for (const Occurrence &other : cursor.all)
    if (cursor.at && other.symbol == cursor.at->symbol &&
        (withDefinition || other.span != other.definition))
      locations.push_back(document.location(other.span));
  return locations;
}

Json prepareRename(const Document &document, const Json &params) {
  const Cursor cursor(document, params);
  return cursor.at ? document.range(cursor.at->span) : Json();
}

Json rename(const Document &document, const Json &params) {
  const Cursor cursor(document, params);
  if (!cursor.at)
    return {};
  const Symbol symbol = cursor.at->symbol;
  std::string name = params.at("newName");
  if (symbol.kind == Symbol::Level && !name.starts_with('#'))
    name.insert(0, "#");
  // A label may be any word: with a letter added, each reserved word is a name.
  if (symbol.kind == Symbol::Level ? !isLevel(name)
                                   : !isName(name) && !(symbol.kind == Symbol::Label &&
                                                        name.size() > 1 && isName(name + "x")))
    throw RequestError{RequestError::RequestFailed,
                       fmt::format("'{}' cannot be a name here", name)};

  const Name taken = document.unit().program.names.find(name);
  const uint32_t scope = occurrenceAt(cursor.all, cursor.at->definition.begin)->scope;
  std::vector<Edit> edits;
  for (const Occurrence &other : cursor.all) {
    if (other.symbol == symbol)
      edits.push_back({other.span, name});
    else if (other.symbol.kind == symbol.kind && other.name == taken && other.scope == scope)
      throw RequestError{RequestError::RequestFailed,
                         fmt::format("the name '{}' is already in use", name)};
  }
  return document.edits(edits);
}

Json documentSymbols(const Document &document, const Json & /*params*/) {
  enum SymbolKind { Namespace = 3, Interface = 11, Function = 12, Constant = 14 };
  const Program &program = document.unit().program;
  Json symbols = Json::array();
  const auto add = [&](const auto &definitions, SymbolKind kind) {
    for (const Definition &entry : definitions)
      if (!entry.span.empty())
        symbols.push_back({{"name", program.spell(entry)},
                           {"kind", kind},
                           {"range", document.range(entry.extent)},
                           {"selectionRange", document.range(entry.span)}});
  };
  add(program.levels, Constant);
  add(program.theories, Namespace);
  add(program.typeDefs, Interface);
  add(std::span(program.procs.begin(), program.writtenProcs.size()), Function);
  return symbols;
}

} // namespace sintegrity::lsp
