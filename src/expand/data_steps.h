#pragma once

#include "channels.h"
#include "variables.h"

namespace sintegrity::expand {

/// The session rules for data: what may be sent, received and passed, and which branches of an `if`
/// go on as one.
class DataSteps {
  Unit &unit_;
  const ast::Program &ast_;
  Program &program_;
  const ast::Proc &proc_;
  Body &body_;
  Graph &graph_;
  SlotTable &state_;

public:
  DataSteps(const Walk &walk, Search &search, CopyErrors &errors, Channels &channels,
            Variables &variables)
      : unit_(walk.unit), ast_(walk.unit.ast), program_(walk.unit.program), proc_(walk.body.proc),
        body_(walk.body), graph_(walk.graph), state_(walk.state), search_(search), errors_(errors),
        channels_(channels), variables_(variables) {}

  void bindParameter(SlotId slot, DataTypeId type);

  /// Makes `node` send the value as data. Gives the type after that.
  TypeId send(Node &node, const Operand &value);
  /// Gives a Release its result, and holds that for the step that binds it.
  void release(Node &node);
  void receive(StepId id);
  /// `holder` names the parameter.
  std::vector<DataSlot> argument(ast::Expr expr, const DataType &type, SlotId spare,
                                 const std::string &holder);

  /// All data that may be read from the current step on.
  std::vector<DataSlot> live();

  /// Forks on a condition, whose `true` arm enters `block`.
  void fork(StepId id, ast::BlockId block, const DataSlot &condition);
  /// Leaves each `if` that does not hold the step. Whether the way has joined an earlier one.
  bool leaveIfs(StepId next);

private:
  void require(const Operand &value, const DataType &type, const std::string &holder);
  bool keepsOuterChannels(StepId conditional);

  Search &search_;
  CopyErrors &errors_;
  Channels &channels_;
  Variables &variables_;
};

} // namespace sintegrity::expand
