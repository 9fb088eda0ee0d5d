#pragma once

#include "sintegrity/analysis/unit.h"

#include <unordered_map>
#include <unordered_set>

namespace sintegrity {

/// Links each name in the AST to its definition or binding. lower.cpp has the definitions and
/// calls, lower_types.cpp the types, lower_functions.cpp the functions, and lower_body.cpp the
/// names that a process binds.
class Resolver {
public:
  explicit Resolver(Unit &unit);
  void run();

private:
  /// What each name means in one namespace.
  template <class Key> using Scope = Table<Name, Key>;
  using Local = Ref<ast::LocalId>;

  template <class Work> void within(Definition &definition, const Work &work) {
    current_ = &definition;
    muted_ = definition.faulty && syntaxFaulty_.contains(&definition);
    work();
  }

  /// Null where the error would be a cascade, or has been reported.
  template <class... Arguments>
  Diagnostic *report(const Code &code, Span span, const Arguments &...arguments) {
    current_->faulty = true;
    return muted_ ? nullptr : diagnostics_.reportOnce(current_->extent, code, span, arguments...);
  }

  template <class Key, class Entry>
  Key find(const Word &word, const Scope<Key> &scope, const Table<Key, Entry> &table,
           const Code &unknown) {
    if (const Key id = scope[word.name])
      return id;
    if (isDoubtful(word.name))
      current_->faulty = true;
    else if (Diagnostic *error = report(unknown, word.span, program_.spell(word)))
      suggest(*error, word, namesIn(table, table.ids(), word));
    return {};
  }

  template <class Key, class Entry>
  std::vector<Name> namesIn(const Table<Key, Entry> &table, IdRange<Key> ids,
                            const Word &word) const {
    std::vector<Name> names;
    if (!diagnostics_.affordsSpelling(ids.size()))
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

  template <class Key, class Entry>
  void defineAll(Table<Key, Entry> &table, Scope<Key> &scope, std::string_view kind);
  void duplicate(const Word &second, Span first, std::string_view kind);
  std::string_view unprimed(Name name) const;
  bool isDoubtful(Name name) const;
  void suggest(Diagnostic &error, const Word &word, const std::vector<Name> &candidates) const;

  bool isLevel(const Atom &atom) const { return program_.spell(atom).starts_with('#'); }
  VariableId variableOf(TheoryId theory, Name name) const;
  void term(TermId term, TheoryId theory);
  void unknownVariable(const Atom &atom, const Theory &theory);
  bool suggestLevel(Diagnostic &error, const Atom &atom) const;
  void theory(TheoryId id);

  void addBool();
  void addInt();
  void dataDef(const ast::TypeDef &definition);
  void findCircularData();
  void classifyLoops(const ast::Proc &proc);
  void function(ast::Proc &function);
  void linkFunction(ast::Compound &call, Span span);
  void findRecursion();
  void typeDef(ast::TypeDef &definition);
  void types(IdRange<ast::TypeId> ids, IdRange<ast::TypeParameterId> parameters);
  bool typesMatch(const Word &use, size_t given, IdRange<ast::TypeParameterId> parameters,
                  Span definition);

  void header(ast::Proc &proc);
  void link(ast::Call &call, const ast::Proc *caller);
  bool termsMatch(const ast::Call &call, const ast::Proc &callee, const ast::Proc *caller);
  void explainTermCount(Diagnostic &error, const ast::Proc &callee, const ast::Proc *caller) const;
  void interface(const ast::Call &exec);
  void main(ast::Call &call);

  void body(ast::Proc &proc);
  ast::LocalId declare(const Word &name);
  void bind(ast::LocalId local);
  void unbind(size_t count);
  void useChannel(Local &name);
  void unknownName(const Local &name, bool mayBeChannel, bool mayBeValue);
  void expr(ast::Proc &proc, ast::Expr expr, bool mayBeChannel);
  void comprehension(ast::Proc &proc, const ast::Compound &each);
  void step(ast::Proc &proc, ast::Step &step);
  void blocks(ast::Proc &proc, const ast::Step &step);
  void block(ast::Proc &proc, const ast::Block &block);

  Unit &unit_;
  ast::Program &program_;
  Diagnostics &diagnostics_;
  Scope<LevelId> levels_;
  Scope<TheoryId> theories_;
  Scope<ast::TypeDefId> types_;
  Scope<ast::TypeParameterId> typeParameters_;
  Scope<ast::ProcId> procs_;
  Scope<ast::FunctionId> functions_;
  Scope<ast::LocalId> locals_;
  Scope<const Word *> seen_;
  std::unordered_map<uint64_t, VariableId> variablesOfTheory_;
  std::set<Name> members_;
  bool hasBrokenEnum_ = false;
  /// The locals that a binder on some path to here introduces, and how many do so for each name.
  std::vector<ast::LocalId> bound_;
  Scope<uint32_t> binders_;
  std::unordered_set<std::string_view> doubtful_;
  std::unordered_set<const Definition *> syntaxFaulty_;
  Definition *current_ = nullptr;
  bool muted_ = false;
};

} // namespace sintegrity
