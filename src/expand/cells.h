#pragma once

#include "channels.h"
#include "variables.h"

namespace sintegrity::expand {

/// Decides when a cell is boxed and unboxed. To unbox is a case, so the step that needs it is taken
/// again in each arm.
class Cells {
  Unit &unit_;
  const ast::Program &ast_;
  Program &program_;
  Instances &instances_;
  Signature &signature_;
  Body &body_;
  Graph &graph_;
  SlotTable &state_;

public:
  Cells(const Walk &walk, Search &search, Channels &channels, Variables &variables)
      : unit_(walk.unit), ast_(walk.unit.ast), program_(walk.unit.program),
        instances_(walk.instances), signature_(*walk.instance.signature), body_(walk.body),
        graph_(walk.graph), state_(walk.state), search_(search), channels_(channels),
        variables_(variables) {}

  /// Whether a tail call passes a boxed cell on unread: as a whole argument, for a cell of an equal
  /// enum, and in no other.
  bool handsOn(const Step &step, ast::LocalId cell);
  /// Unboxes the first boxed cell that a step names, if there is one.
  bool unboxesNamed(StepId id);
  /// Unboxes the first cell that a step which ends would leave behind.
  bool unboxesRest(StepId id);
  /// `instantiate name = Box(); send value to name`. Gives the type of the box.
  /// Data must lie in that slot already.
  TypeId box(StepId id, SlotId slot, Word name, EnumId members, Value value);

  /// Whether any of these steps names a cell that is boxed.
  bool namesBoxed(IdRange<StepId> steps);

private:
  bool namesItself(const Step &step, ast::LocalId cell);
  bool namesBeforeRegrade(StepId conditional, ast::LocalId cell);
  bool names(StepId id, ast::LocalId cell);
  void unbox(StepId id, SlotId cell);

  Search &search_;
  Channels &channels_;
  Variables &variables_;
  std::map<std::tuple<StepId, ast::LocalId, EnumId>, bool> namedByIf_;
};

} // namespace sintegrity::expand
