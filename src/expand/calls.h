#pragma once

#include "cells.h"
#include "data_steps.h"

namespace sintegrity::expand {

/// The steps that pass channels, cells and data on: a call, a `regrade` and a `stop`.
class Calls {
  Unit &unit_;
  const ast::Program &ast_;
  Program &program_;
  const ast::Proc &proc_;
  Instances &instances_;
  Signature &signature_;
  Body &body_;
  Graph &graph_;
  SlotTable &state_;

public:
  Calls(const Walk &walk, Search &search, CopyErrors &errors, Channels &channels,
        Variables &variables, Cells &cells, DataSteps &data)
      : unit_(walk.unit), ast_(walk.unit.ast), program_(walk.unit.program), proc_(walk.body.proc),
        instances_(walk.instances), signature_(*walk.instance.signature), body_(walk.body),
        graph_(walk.graph), state_(walk.state), search_(search), errors_(errors),
        channels_(channels), variables_(variables), cells_(cells), data_(data) {}

  /// Each gives whether this line goes on, and has not joined an earlier copy.
  bool regrade(StepId id);
  /// The `regrade` at the head of a loop.
  bool repeat(StepId id);

  void stop(StepId id);

  /// The action of a call, unless the line has stopped.
  std::optional<Node> call(StepId id);

private:
  Node handOver(StepId id, ActionOrigin::Role role);
  std::vector<DataSlot> dataArguments(const ast::Call &call, const Signature &callee);
  IdRange<TermId> termsOf(const ast::Call &call);
  Operand valueFor(const Signature &callee, size_t position, ast::Expr expr);
  std::string parameterName(const Signature &callee, size_t position) const;

  Search &search_;
  CopyErrors &errors_;
  Channels &channels_;
  Variables &variables_;
  Cells &cells_;
  DataSteps &data_;
};

} // namespace sintegrity::expand
