#pragma once

#include "limit_errors.h"
#include "loops.h"

namespace sintegrity::expand {

/// Runs the body of one instance on every input, and builds its graph. It follows types only as far
/// as it must to tell values from channels; the session rules then judge the result.
class Walker {
  Unit &unit_;
  const ast::Program &ast_;
  Program &program_;
  const ast::Proc &proc_;
  const Instance &instance_;
  Signature &signature_;
  Body &body_;
  Graph &graph_;
  SlotTable &state_;

public:
  explicit Walker(const Walk &walk);
  Walker(const Walker &) = delete;
  Walker &operator=(const Walker &) = delete;

  /// False if it has passed a limit, and reported that.
  bool walk();

  Registers &registers() { return computation_.compilation.assembler.registers; }

private:
  void bindParameters();

  // Each function that takes a step gives the next, or none where the line stops.
  StepId attempt(StepId id, bool entersArm);
  StepId visit(StepId id);
  StepId enterArm(Link link);
  StepId bindTag(const Node &fork, const Link &arm);
  StepId proceed(StepId next, Span last);
  StepId proceed(StepId id) { return proceed(ast_.flow.after(id), ast_.steps[id].span); }

  StepId act(const Node &node);
  StepId follow(Loops::Way way, StepId loop, StepId inside);

  // Steps.
  StepId select(StepId id);
  StepId send(StepId id);
  StepId sendValue(StepId id);
  StepId receive(StepId id);
  StepId bindReleased(StepId id);
  StepId wait(StepId id);
  StepId caseOf(StepId id);
  StepId ending(StepId id);
  StepId ifElse(StepId id, ast::BlockId first);
  StepId enterIf(const Node &node, const Link &arm);

  Computation computation_;
  Search search_;
  CopyErrors errors_;
  Variables variables_;
  Channels channels_;
  Cells cells_;
  DataSteps data_;
  Calls calls_;
  Loops loops_;
  LimitErrors limits_;
};

} // namespace sintegrity::expand
