#pragma once

#include "variables.h"

namespace sintegrity::expand {

/// Follows the type of each channel along a copy.
class Channels {
  Unit &unit_;
  const ast::Program &ast_;
  Program &program_;
  Body &body_;
  SlotTable &state_;

public:
  Channels(const Walk &walk, CopyErrors &errors, Variables &variables)
      : unit_(walk.unit), ast_(walk.unit.ast), program_(walk.unit.program), body_(walk.body),
        state_(walk.state), errors_(errors), variables_(variables) {}

  /// None for a name that `lower` could not resolve. One that is gone is for the session rules.
  SlotId named(const Local &name, ast::Expr index = {});
  /// The channel that an expression names. None if it is no name and no member of a family.
  SlotId namedBy(ast::Expr expr);
  /// The member of a family that an expression names, unless it indexes an array.
  std::optional<ast::Member> memberIn(ast::Expr expr) const;
  /// Whether a step that gets a channel binds it as a member of a family.
  bool bindsMember(const Step &step) const;
  /// Whatever it holds.
  SlotId member(ast::LocalId family, Value index);
  /// The slots of a whole family, for a parameter that `holder` names.
  std::vector<SlotId> family(ast::Expr expr, const Formal &formal, const std::string &holder);
  Value indexOf(ast::Expr index);
  /// None unless the channel is open, and its type is sound.
  TypeId typeOf(SlotId slot) const;
  /// What the type of a channel asks for next, or a Hole if it has none.
  Action::Kind dueOn(SlotId slot) const;
  Node nodeOn(Action::Kind kind, StepId id);
  void advance(Node &node, TypeId next);
  void consume(Node &node, SlotId slot);
  void bind(Node &node, TypeId type);
  std::vector<Link> armsOver(TypeId choice, Span span) const;

private:
  /// The indices of the members that are open.
  std::vector<Value> openMembers(ast::LocalId family) const;

  CopyErrors &errors_;
  Variables &variables_;
};

} // namespace sintegrity::expand
