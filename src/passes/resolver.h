// Link each name in the AST to its definition or binding.
#pragma once

#include "namespaces.h"

#include <functional>

namespace sintegrity::lowering {

using Local = Ref<ast::LocalId>;

/// Defines `bool`, `int`, `u8`, `u16` and `u32`, unless the program does.
void addBuiltinTypes(ast::Program &program);

class TermResolver {
public:
  explicit TermResolver(Namespaces &names) : names_(names) {}

  bool isLevel(const Atom &atom) const { return program_.spell(atom).starts_with('#'); }
  void term(TermId term, TheoryId theory);
  void theory(TheoryId id);
  /// The levels of the messages in these types.
  void messageLevels(IdRange<ast::TypeId> ids);
  bool suggestLevel(Diagnostic &error, const Atom &atom) const;

private:
  void member(AtomId id);
  VariableId variableOf(TheoryId theory, Name name) const;
  void unknownVariable(const Atom &atom, const Theory &theory);

  Namespaces &names_;
  ast::Program &program_ = names_.unit.ast;
  std::unordered_map<uint64_t, VariableId> variablesOfTheory_;
};

class TypeResolver {
public:
  explicit TypeResolver(Namespaces &names) : names_(names) {}

  void findCircularData();
  void classifyLoops(const ast::Proc &proc);
  void classifyLoop(ast::LoopId id, const std::function<bool(Name)> &isVariable);
  void typeDef(ast::TypeDef &definition);
  /// Evaluates the bounds and lengths that depend on no variable.
  void bounds(IdRange<ast::TypeId> ids);
  void types(IdRange<ast::TypeId> ids, IdRange<ast::TypeParameterId> parameters);
  bool typesMatch(const Word &use, size_t given, IdRange<ast::TypeParameterId> parameters,
                  Span definition);

private:
  void requireData(ast::TypeId id);
  void requireLevelled(const ast::Type &type);
  std::vector<ast::TypeDefId> namedIn(const ast::TypeDef &definition) const;

  Namespaces &names_;
  ast::Program &program_ = names_.unit.ast;
  Scope<ast::TypeParameterId> typeParameters_{program_.names.size()};
};

/// Calls of processes and of functions, and `exec`.
class CallResolver {
public:
  CallResolver(Namespaces &names, TermResolver &terms, TypeResolver &types)
      : names_(names), terms_(terms), types_(types) {}

  void link(ast::Call &call, const ast::Proc *caller);
  void main(ast::Call &call);
  void linkFunction(ast::Compound &call, Span span);
  void findRecursion();

private:
  bool termsMatch(const ast::Call &call, const ast::Proc &callee, const ast::Proc *caller);
  void explainTermCount(Diagnostic &error, const ast::Proc &callee, const ast::Proc *caller) const;
  void interface(const ast::Call &exec);
  void requireProvided(const ast::Call &exec);

  Namespaces &names_;
  ast::Program &program_ = names_.unit.ast;
  TermResolver &terms_;
  TypeResolver &types_;
};

/// Copies out the families of the lattice.
void expandLevels(Namespaces &names);

/// The names that a process, a function or a policy binds.
class BodyResolver {
public:
  BodyResolver(Namespaces &names, TypeResolver &types, CallResolver &calls)
      : names_(names), types_(types), calls_(calls) {}

  void function(ast::Proc &function);
  void body(ast::Proc &proc);
  /// An expression outside a body. It sees the variables that are bound.
  void formula(ast::Expr value) { expr(value, false); }
  void formulasIn(Span span);
  /// Binds the variable of each `in` while `work` runs.
  void within(std::span<ast::Over> rounds, const std::function<void()> &work);
  /// Its expressions see the interface of `main`.
  void policy(ast::ReleasePolicy &policy, const ast::Proc &main);

private:
  ast::LocalId declare(const Word &name);
  void bind(ast::LocalId local);
  void unbind(size_t count);
  void unknownName(const Local &name, bool mayBeChannel, bool mayBeValue);
  void useChannel(Local &name);
  void name(Local &name, bool mayBeChannel);
  void misplaced(const ast::Operation &operation);
  void range(ast::LoopId id);
  void allow(ast::Allow &allow, const ast::ReleasePolicy &policy);
  void hiding(Local &variable, const std::function<void()> &work);
  void expr(ast::Expr expr, bool mayBeChannel);
  void comprehension(ast::Compound &each);
  void step(ast::Step &step);
  void blocks(const ast::Step &step);
  void block(const ast::Block &block);

  Namespaces &names_;
  ast::Program &program_ = names_.unit.ast;
  TypeResolver &types_;
  CallResolver &calls_;
  /// Null outside a body.
  ast::Proc *proc_ = nullptr;
  /// The names that are values only in a policy: the tags of all choices.
  std::set<Name> tags_;
  Scope<ast::LocalId> locals_{program_.names.size()};
  /// The locals that a binder on some path to here introduces, and how many do so for each name.
  std::vector<ast::LocalId> bound_;
  Scope<uint32_t> binders_{program_.names.size()};
};

} // namespace sintegrity::lowering
