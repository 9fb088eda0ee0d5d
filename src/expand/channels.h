#pragma once

#include "copy_errors.h"

namespace sintegrity::expand {

/// Follows the type of each channel along a copy.
class Channels {
  Unit &unit_;
  const ast::Program &ast_;
  Program &program_;
  Body &body_;
  SlotTable &state_;

public:
  Channels(const Walk &walk, CopyErrors &errors)
      : unit_(walk.unit), ast_(walk.unit.ast), program_(walk.unit.program), body_(walk.body),
        state_(walk.state), errors_(errors) {}

  /// None for a name that `lower` could not resolve. One that is gone is for the session rules.
  SlotId named(const Local &name);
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
  CopyErrors &errors_;
};

} // namespace sintegrity::expand
