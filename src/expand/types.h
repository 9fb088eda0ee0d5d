#pragma once

#include "key.h"
#include "sintegrity/analysis/unit.h"

namespace sintegrity::expand {

/// A protocol, an enum or a data type. It is none if it has an error.
struct TypeArgument {
  TypeId protocol;
  EnumId enumeration;
  /// How often it has grown, as `T<E>` grows to `T<E * 1>`.
  uint32_t depth = 0;
  DataTypeId data;
};

/// A definition, and what its type parameters stand for.
struct Environment {
  const Definition *owner = nullptr;
  IdRange<ast::TypeParameterId> parameters;
  std::vector<TypeArgument> arguments;
  /// What gave the arguments.
  Span use;
  /// Inside the declaration of a family: its variable.
  Indices indices{};
};

inline bool isData(const ast::Program &ast, ast::TypeId type, const Environment &environment) {
  const ast::TypeParameterId parameter = ast.types[type].parameter;
  return parameter ? bool(environment.arguments[environment.parameters.position(parameter)].data)
                   : ast.namesData(type);
}

/// Turns written types into those of the IR: it copies a definition for each list of arguments, and
/// writes `E * A` as a choice.
class TypeExpander {
public:
  explicit TypeExpander(Unit &unit)
      : unit_(unit), ast_(unit.ast), program_(unit.program), expansions_(program_.expansions) {}

  /// Each enum and data type, and each `stype` without parameters.
  void expandDefinitions();

  TypeArgument argument(ast::TypeId id, const Environment &environment);
  std::vector<TypeArgument> arguments(IdRange<ast::TypeArgumentId> types,
                                      const Environment &environment);
  TypeId protocol(ast::TypeId id, const Environment &environment);
  /// `user` reads as "but `user` needs an enum".
  EnumId enumeration(ast::TypeId id, const Environment &environment, std::string_view user);
  /// `E * next` or `E -o next`.
  TypeId choiceOver(EnumId members, Type::Kind kind, TypeId next, Span span);
  /// One value or piece of data, and then `next`.
  TypeId carrying(TypeArgument payload, bool providerSends, TypeId next, Span span);

  /// Reports a provided channel that would grant a release.
  void checkProvided(const ast::Binding &provided, TypeId type, const Environment &environment);

  /// `E * 1`
  TypeId boxed(EnumId members);
  /// Stands for a type that has its error.
  TypeId faulty() { return program_.types.add({.kind = Type::Named}); }

  /// Completes the instances that the types so far name, and classifies them.
  const TypeGraph &finish();

  /// What a family goes over. Empty after an error.
  std::vector<Value> members(const ast::Over &over, const Environment &environment);

  std::string spell(const TypeArgument &argument) const;
  /// Null in a definition that has its error.
  template <class... Arguments>
  Diagnostic *report(const Environment &environment, const Code &code, Span span,
                     const Arguments &...arguments) {
    if (environment.owner->faulty)
      return nullptr;
    return &noteUse(unit_.diagnostics.report(code, span, arguments...), environment);
  }

private:
  struct Pending {
    TypeDefId instance;
    ast::TypeDefId definition;
    Environment environment;
  };

  EnumId expandEnum(ast::TypeDefId id);
  void expandData(ast::TypeDefId id);
  DataTypeId dataInPlace(ast::TypeId id, const Environment &environment);
  std::optional<DataType> dataType(ast::TypeId id, const Environment &environment);
  std::optional<DataType> asData(const TypeArgument &meaning, bool mayBeRange) const;
  DataTypeId addData(DataType type);
  TypeId levelled(ast::TypeId id, const TypeArgument &payload, LevelId level, TypeId next,
                  const Environment &environment);
  void findMisplacedReleases();
  TypeDefId instance(ast::TypeDefId id, std::vector<TypeArgument> arguments, Span use);
  void fill(const Pending &pending);
  TypeId simple(ast::TypeId id, const Environment &environment);
  TypeId infix(ast::TypeId id, TypeArgument payload, TypeId next, const Environment &environment);

  template <class Make> TypeId shared(Key key, const Environment &environment, Make make);
  Diagnostic &noteUse(Diagnostic &error, const Environment &environment) const;

  Unit &unit_;
  const ast::Program &ast_;
  Program &program_;
  Expansions &expansions_;
  std::deque<Pending> pending_;
};

} // namespace sintegrity::expand
