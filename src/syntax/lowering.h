// What the lowering of definitions and of bodies share.
#pragma once

#include "sintegrity/ir/program.h"
#include "tokens.h"

namespace sintegrity {

/// Adds the small parts of parse trees to a program.
struct Lowering {
  Word word(Span span) const { return {program.names.intern(source.text(span)), span}; }
  Word word(const antlr4::ParserRuleContext *name) const { return word(spanOf(name->start)); }
  template <class Key> Ref<Key> ref(const antlr4::ParserRuleContext *name) const {
    return {word(name), {}};
  }
  Ref<ChannelId> bind(const antlr4::ParserRuleContext *name) const {
    const Word bound = word(name);
    return {bound, program.channels.add({bound, {}})};
  }
  void shorthand(Span span, std::string_view what) const {
    program.shorthands.push_back({span, what});
  }
  TermId term(const Grammar::TermContext &tree) const;
  CallId call(const Grammar::InstanceContext &tree) const;

  const Source &source;
  Program &program;
};

/// Adds the actions of a process whose header is lowered. The tree may be partial, or null.
void lowerBody(const Lowering &lowering, const Grammar::ProcessContext *tree, Proc &proc);

} // namespace sintegrity
