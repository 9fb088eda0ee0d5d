#pragma once

#include "walk.h"

#include "cells.h"
#include "channels.h"
#include "copy_errors.h"
#include "search.h"
#include "variables.h"

namespace sintegrity::expand {

/// Runs the body of one instance on every input, and builds its graph. It follows types only as far
/// as it must to tell values from channels; the session rules then judge the result.
class Walker : Walk {
public:
  explicit Walker(const Walk &walk);
  Walker(const Walker &) = delete;
  Walker &operator=(const Walker &) = delete;

  /// False if it has passed a limit, and reported that.
  bool walk();

private:
  // Each function that takes a step gives the next, or none where the line stops.
  StepId attempt(StepId id, bool entersArm);
  StepId visit(StepId id);
  StepId enterArm(Link link);
  StepId proceed(StepId next, Span last);
  StepId proceed(StepId id) { return proceed(ast.flow.after(id), ast.steps[id].span); }

  StepId act(const Node &node);

  // Steps.
  StepId select(StepId id);
  StepId send(StepId id);
  StepId sendValue(StepId id);
  StepId receive(StepId id);
  StepId wait(StepId id);
  StepId caseOf(StepId id);
  StepId ending(StepId id);
  StepId ifElse(StepId id);
  StepId forIn(StepId id);
  StepId round(StepId id);

  StepId regrade(StepId id);
  Value argumentFor(const Signature &callee, size_t position, ast::Expr expr);
  StepId call(StepId id);

  Search search_;
  CopyErrors errors_;
  Channels channels_;
  Variables variables_;
  Cells cells_;
};

} // namespace sintegrity::expand
