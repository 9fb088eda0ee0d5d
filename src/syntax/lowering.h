// What the lowering of definitions, of bodies and of expressions share.
#pragma once

#include "sintegrity/ast/program.h"
#include "sintegrity/support/diagnostics.h"
#include "sintegrity/support/text.h"
#include "tokens.h"

namespace sintegrity {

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
  TermId term(const Grammar::TermContext &tree) const;
  ast::TypeId type(const Grammar::TypeContext &tree) const;
  ast::TypeId namedType(const Grammar::NameContext *name) const;
  IdRange<ast::TypeArgumentId> typeArguments(const Grammar::TypeArgumentsContext *tree) const;
  ast::CallId call(const Grammar::InstanceContext &tree) const;
  ast::Expr expr(const Grammar::ExprContext &tree) const;
  ast::LoopId loop(const Grammar::OverContext &tree) const;

  const Source &source;
  ast::Program &program;
  Diagnostics &diagnostics;
};

/// Adds the steps of a process whose header is lowered. The tree may be partial, or null.
void lowerBody(const Lowering &lowering, const Grammar::ProcessContext *tree, ast::Proc &proc);

/// Adds the parameters and steps of a function, whose tree is whole.
void lowerFunction(const Lowering &lowering, const Grammar::ProcDefContext &tree,
                   ast::Proc &function);

} // namespace sintegrity
