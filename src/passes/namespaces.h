#pragma once

#include "sintegrity/analysis/unit.h"

#include <unordered_set>

namespace sintegrity::lowering {

/// What each name means in one namespace.
template <class Key> using Scope = Table<Name, Key>;

/// The top-level names of a program, and the errors for one that is unknown or defined twice.
class Namespaces {
public:
  explicit Namespaces(Unit &unit);

  template <class Work> void within(Definition &definition, const Work &work) {
    current = &definition;
    muted = definition.faulty && syntaxFaulty.contains(&definition);
    work();
  }

  /// Null where the error would be a cascade, or has been reported.
  template <class... Arguments>
  Diagnostic *report(const Code &code, Span span, const Arguments &...arguments) {
    current->faulty = true;
    return muted ? nullptr : diagnostics.reportOnce(current->extent, code, span, arguments...);
  }

  template <class Key, class Entry>
  Key find(const Word &word, const Scope<Key> &scope, const Table<Key, Entry> &table,
           const Code &unknown) {
    if (const Key id = scope[word.name])
      return id;
    if (isDoubtful(word.name))
      current->faulty = true;
    else if (Diagnostic *error = report(unknown, word.span, program_.spell(word)))
      suggest(*error, word, namesIn(table, table.ids(), word));
    return {};
  }

  template <class Key, class Entry>
  std::vector<Name> namesIn(const Table<Key, Entry> &table, IdRange<Key> ids,
                            const Word &word) const {
    std::vector<Name> names;
    if (!diagnostics.affordsSpelling(ids.size()))
      return names;
    for (const Entry &entry : table.slice(ids)) {
      if constexpr (std::is_same_v<Entry,
                                   ast::TypeDef>) // A type that is just its own name is none.
        if (entry.body && program_.types[entry.body].definition.span == word.span)
          continue;
      names.push_back(entry.name);
    }
    return names;
  }

  /// Reports each word whose name an earlier one has.
  template <class Entry> void distinct(std::span<const Entry> words, std::string_view kind) {
    for (const Word &word : words)
      if (const Word *first = std::exchange(seen_[word.name], &word))
        duplicate(word, first->span, kind);
    for (const Word &word : words)
      seen_[word.name] = nullptr;
  }

  /// Once their families are copied out.
  void defineLevels();
  void duplicate(const Word &second, Span first, std::string_view kind);
  bool isDoubtful(Name name) const;
  void suggest(Diagnostic &error, const Word &word, const std::vector<Name> &candidates) const;

  Unit &unit;
  Diagnostics &diagnostics;
  Scope<LevelId> levels;
  Scope<TheoryId> theories;
  Scope<ast::TypeDefId> types;
  Scope<ast::ProcId> procs;
  Scope<ast::FunctionId> functions;
  Scope<ast::ConstantId> constants;
  /// Of all enums, and the constants. One with a syntax error may have any.
  std::set<Name> members;
  bool hasBrokenEnum = false;
  std::unordered_set<const Definition *> syntaxFaulty;
  /// The definition that errors are about, and whether they are held back.
  Definition *current = nullptr;
  bool muted = false;

private:
  template <class Key, class Entry>
  void defineAll(Table<Key, Entry> &table, Scope<Key> &scope, std::string_view kind);
  std::string_view unprimed(Name name) const;

  ast::Program &program_;
  Scope<const Word *> seen_;
  std::unordered_set<std::string_view> doubtful_;
};

} // namespace sintegrity::lowering
