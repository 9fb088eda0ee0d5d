#pragma once

#include "headers.h"

#include <deque>

namespace sintegrity::expand {

/// A definition under one list of type arguments.
struct Signature {
  ast::ProcId definition;
  Environment environment;
  /// One for each binding of the header.
  std::vector<Formal> formals;
  /// No type in the header has an error.
  bool sound = true;
  /// By the values of the plain parameters.
  std::map<std::vector<Value>, ProcId> instances;
  /// What the body's calls, and the enums that it names, stand for.
  std::map<ast::CallId, Signature *> callees;
  std::map<ast::TypeId, EnumId> enums;
};

/// A process whose body is to be expanded.
struct Instance {
  ProcId proc;
  /// Null for a box.
  Signature *signature = nullptr;
  std::vector<Value> values;
};

/// The one table of instances: a process for each definition and equal arguments.
class Instances {
public:
  explicit Instances(Unit &unit);

  TypeExpander &types() { return types_; }
  /// Null if the call names no process.
  Signature *calleeOf(ast::CallId id, Signature &caller, const Indices &indices);
  EnumId enumOf(ast::TypeId type, Signature &user, std::string_view purpose);
  ProcId instance(Signature &signature, std::vector<Value> values, Span use);
  /// The generic process of type `E -o E * 1`.
  ProcId box(EnumId members, Span use);
  /// Each instance once, in the order in which they were asked for.
  std::optional<Instance> next();

private:
  Signature &signatureOf(ast::ProcId id, std::vector<TypeArgument> arguments, Span use);
  Signature &declaredSignature(ast::ProcId id);
  bool areSound(const std::vector<Formal> &formals);
  void instantiateExec();

  Unit &unit_;
  Program &program_;
  TypeExpander types_;
  /// For these, two enums are equal only if they list their members in one order.
  std::set<ast::TypeParameterId> ordered_;
  std::map<std::u32string, Signature> signatures_;
  /// Those of definitions without parameters are quick to make, so they last for one body only.
  std::map<ast::ProcId, Signature> declared_;
  std::map<EnumId, ProcId> boxes_;
  ast::ProcId nextDefinition_{0};
  std::deque<Instance> queue_;
};

} // namespace sintegrity::expand
