// What the lowering of definitions, of bodies and of expressions share.
#pragma once

#include "sintegrity/ast/program.h"
#include "sintegrity/support/diagnostics.h"
#include "sintegrity/support/text.h"
#include "tokens.h"

#include <map>

namespace sintegrity {

/// The hidden variable that holds each operand which was taken as a step.
using Hoisted = std::map<const Grammar::OperandContext *, Word>;

/// The index of the channel of a `receive` or a `declassify`, or null.
inline const Grammar::ExprContext *memberOf(const Grammar::OperandContext &tree) {
  return !tree.channel || tree.suffixes.empty() ? tree.member : tree.suffixes[0]->index;
}

/// Adds the small parts of parse trees to a program.
struct Lowering {
  Word word(Span span) const {
    return {program.names.intern(withoutLeadingZeros(source.text(span))), span};
  }
  Word word(const antlr4::ParserRuleContext *name) const { return word(spanOf(name->start)); }
  template <class Key> Ref<Key> ref(const antlr4::ParserRuleContext *name) const {
    return {word(name), {}};
  }
  void shorthand(Span span, std::string_view what) const {
    program.shorthands.push_back({span, what});
  }
  void lastComma(const antlr4::Token *comma) const {
    if (comma)
      shorthand(spanOf(comma), "nothing follows this ','");
  }
  TermId term(const Grammar::TermContext &tree) const;
  ast::TypeId dataType(const Grammar::DataTypeContext &tree) const;
  ast::TypeId range(const Grammar::ExprContext &low, const Grammar::ExprContext &high) const;
  /// An expression in a type or a term.
  ast::Expr formula(const Grammar::ExprContext &tree) const;
  ast::Over over(const Grammar::OverContext &tree) const {
    return {ref<ast::LocalId>(tree.variable), loop(tree)};
  }
  void atom(const antlr4::Token *first, const Grammar::ExprContext *index) const;
  ast::TypeId type(const Grammar::TypeContext &tree) const;
  ast::TypeId namedType(const Grammar::NameContext *name) const;
  IdRange<ast::TypeArgumentId> typeArguments(const Grammar::TypeArgumentsContext *tree) const;
  ast::CallId call(const Grammar::InstanceContext &tree) const;
  ast::Expr expr(const Grammar::ExprContext &tree) const;
  ast::LoopId loop(const Grammar::OverContext &tree) const;

  const Source &source;
  ast::Program &program;
  Diagnostics &diagnostics;
  const Hoisted *hoisted = nullptr;
};

void lowerPolicy(const Lowering &lowering, const Grammar::PolicyContext &tree);

/// Adds the steps of a process whose header is lowered. The tree may be partial, or null.
void lowerBody(const Lowering &lowering, const Grammar::ProcessContext *tree, ast::Proc &proc);

/// Adds the parameters and steps of a function, whose tree is whole.
void lowerFunction(const Lowering &lowering, const Grammar::ProcDefContext &tree,
                   ast::Proc &function);

} // namespace sintegrity
