#include "occurrences.h"
#include "sintegrity/ide/services.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/unicode.h"
#include "sintegrity/syntax/parse.h"

#include <algorithm>

namespace sintegrity::ide {
namespace {

/// The name at an offset, among all names of the mended text.
struct NameAt {
  NameAt(const Document &document, uint32_t offset)
      : source(document.source()), unit(document.mended()), all(occurrencesIn(unit)),
        at(occurrenceAt(all, offset)) {}

  bool wasRead(Span token) const {
    return unit.passed(Pass::Parse) && unit.source.text(token) == source.text(token);
  }

  /// The words with this spelling that a syntax error hides, and that may be the name.
  std::vector<Span> hidden(std::string_view spelling) const {
    std::vector<Span> spans;
    if (unit.passed(Pass::Parse) && unit.source.text() == source.text())
      return spans;
    const ast::Proc *proc = unit.ast.routineAt(at->span.begin);
    for (const Span token : tokenize(source.text()).tokens) {
      const Occurrence *known = occurrenceAt(all, token.begin);
      if ((known && known->span == token) || toNfc(source.text(token)) != spelling)
        continue;
      if (!wasRead(token) &&
          (at->symbol.kind != Symbol::Local || unit.ast.routineAt(token.begin) == proc))
        spans.push_back(token);
    }
    return spans;
  }

  const Source &source;
  const Unit &unit;
  std::vector<Occurrence> all;
  const Occurrence *at;
};

/// A label may be any word: with a letter added, each reserved word is a name.
bool mayName(Symbol::Kind kind, const std::string &name) {
  if (kind == Symbol::Level)
    return isLevel(name);
  return isName(name) || (kind == Symbol::Label && name.size() > 1 && isName(name + "x"));
}

/// Whether the name of `other` would mean something else, or hide the renamed one, if both had it.
bool clashes(const Occurrence &renamed, const Occurrence &other) {
  const auto [first, second] = std::minmax(renamed.symbol.kind, other.symbol.kind);
  if (first == Symbol::Type && second == Symbol::TypeParameter)
    return true;
  // Any of these may hide a constant.
  if ((first == Symbol::Constant || second == Symbol::Constant) &&
      std::ranges::all_of(std::array{first, second}, [](Symbol::Kind kind) {
        return kind == Symbol::Constant || kind == Symbol::Index || kind == Symbol::Local ||
               kind == Symbol::Label;
      }))
    return true;
  // A local hides a member in the expressions of its process.
  return (first == second || (first == Symbol::Local && second == Symbol::Label)) &&
         renamed.scope == other.scope;
}

/// A member must be a name, and those of `bool` are fixed.
bool keepsMeaning(const Unit &unit, const std::vector<Edit> &edits) {
  const auto errors = [](std::string text) {
    return check("", std::move(text), {{Pass::Session}})->diagnostics.errorCount();
  };
  return errors(edited(unit.source.text(), edits)) <= errors(std::string(unit.source.text()));
}

Renaming refuse(std::string why) { return {{}, std::move(why)}; }

Renaming refuseAt(const Source &source, Span word) {
  return refuse(fmt::format("a syntax error hides what '{}' on line {} stands for; mend that first",
                            source.text(word), source.lineOf(word.begin)));
}

} // namespace

std::optional<Usage> usageAt(const Document &document, uint32_t offset) {
  const NameAt cursor(document, offset);
  if (!cursor.at)
    return std::nullopt;
  Usage usage{cursor.at->span, cursor.at->definition,
              cursor.hidden(cursor.unit.program.spell(*cursor.at))};
  for (const Occurrence &other : cursor.all)
    if (other.symbol == cursor.at->symbol)
      usage.all.push_back(other.span);
  std::ranges::sort(usage.all, {}, &Span::begin);
  return usage;
}

Renaming rename(const Document &document, uint32_t offset, std::string name) {
  const NameAt cursor(document, offset);
  if (!cursor.at) {
    for (const Span token : tokenize(cursor.source.text()).tokens)
      if (token.touches(offset) && !cursor.wasRead(token) &&
          (isName(cursor.source.text(token)) || isLevel(cursor.source.text(token))))
        return refuseAt(cursor.source, token);
    return {};
  }
  const Program &program = cursor.unit.program;
  const Symbol symbol = cursor.at->symbol;
  if (symbol.kind == Symbol::Level && !name.starts_with('#'))
    name.insert(name.begin(), '#');
  if (!mayName(symbol.kind, name))
    return refuse(fmt::format("'{}' cannot be a name here", name));
  for (const std::string &spelling : {program.spell(*cursor.at), toNfc(name)})
    if (const std::vector<Span> hidden = cursor.hidden(spelling); !hidden.empty())
      return refuseAt(cursor.source, hidden.front());

  // A definition would hide a built-in function that is in use.
  if (symbol.kind == Symbol::Function &&
      std::ranges::any_of(cursor.unit.ast.compounds, [&](const ast::Compound &call) {
        return call.builtin != ast::Builtin::None &&
               ast::builtinNames[size_t(call.builtin)] == name;
      }))
    return refuse(fmt::format("the name '{}' is already in use", name));

  // Nothing defines these, so no occurrence stands for them.
  const bool isTruth = (name == "true" || name == "false") &&
                       (symbol.kind == Symbol::Local || symbol.kind == Symbol::Label);
  if (isTruth || ((name == "bool" || name == "int") &&
                  (symbol.kind == Symbol::Type || symbol.kind == Symbol::TypeParameter)))
    return refuse(fmt::format("the name '{}' is built in", name));

  // Comparisons and bools give these tags, with no occurrence that could be renamed.
  if (const std::string &old = program.spell(*cursor.at); symbol.kind == Symbol::Label &&
                                                          (old == "true" || old == "false") &&
                                                          cursor.unit.ast.operations.size() > 0)
    return refuse(fmt::format("the name '{}' is built in: conditions give it", old));

  const Name taken = program.names.find(name);
  Renaming renaming;
  // One occurrence for each scope. A variable or a type parameter has that of its definition.
  std::map<uint32_t, const Occurrence *> scopes;
  for (const Occurrence &each : cursor.all)
    if (each.symbol == symbol) {
      renaming.edits.push_back({each.span, name});
      if ((symbol.kind != Symbol::Variable && symbol.kind != Symbol::TypeParameter) ||
          each.span == each.definition)
        scopes.try_emplace(each.scope, &each);
    }
  for (const Occurrence &other : cursor.all)
    for (const auto &[scope, renamed] : other.name == taken ? scopes : decltype(scopes)())
      if (other.symbol != symbol && clashes(*renamed, other))
        return refuse(fmt::format("the name '{}' is already in use", name));
  if (!keepsMeaning(cursor.unit, renaming.edits))
    return refuse(fmt::format("with the name '{}', the program would have a new error", name));
  return renaming;
}

} // namespace sintegrity::ide
