// Link each name in the AST to its definition or binding.
#pragma once

#include "namespaces.h"

namespace sintegrity::lowering {

using Local = Ref<ast::LocalId>;

/// Defines `bool` and `int`, unless the program does.
void addBuiltinTypes(ast::Program &program);

class TermResolver {
public:
  explicit TermResolver(Namespaces &names) : names_(names) {}

  bool isLevel(const Atom &atom) const { return program_.spell(atom).starts_with('#'); }
  void term(TermId term, TheoryId theory);
  void theory(TheoryId id);
  bool suggestLevel(Diagnostic &error, const Atom &atom) const;

private:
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
  void typeDef(ast::TypeDef &definition);
  void types(IdRange<ast::TypeId> ids, IdRange<ast::TypeParameterId> parameters);
  bool typesMatch(const Word &use, size_t given, IdRange<ast::TypeParameterId> parameters,
                  Span definition);

private:
  void dataDef(const ast::TypeDef &definition);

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

  Namespaces &names_;
  ast::Program &program_ = names_.unit.ast;
  TermResolver &terms_;
  TypeResolver &types_;
};

/// The names that a process or a function binds.
class BodyResolver {
public:
  BodyResolver(Namespaces &names, TypeResolver &types, CallResolver &calls)
      : names_(names), types_(types), calls_(calls) {}

  void function(ast::Proc &function);
  void body(ast::Proc &proc);

private:
  ast::LocalId declare(const Word &name);
  void bind(ast::LocalId local);
  void unbind(size_t count);
  void unknownName(const Local &name, bool mayBeChannel, bool mayBeValue);
  void useChannel(Local &name);
  void expr(ast::Proc &proc, ast::Expr expr, bool mayBeChannel);
  void comprehension(ast::Proc &proc, const ast::Compound &each);
  void step(ast::Proc &proc, ast::Step &step);
  void blocks(ast::Proc &proc, const ast::Step &step);
  void block(ast::Proc &proc, const ast::Block &block);

  Namespaces &names_;
  ast::Program &program_ = names_.unit.ast;
  TypeResolver &types_;
  CallResolver &calls_;
  Scope<ast::LocalId> locals_{program_.names.size()};
  /// The locals that a binder on some path to here introduces, and how many do so for each name.
  std::vector<ast::LocalId> bound_;
  Scope<uint32_t> binders_{program_.names.size()};
};

} // namespace sintegrity::lowering
