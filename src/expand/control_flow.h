#pragma once

#include "sintegrity/ast/program.h"
#include "sintegrity/support/budget.h"

#include <map>

namespace sintegrity::expand {

/// Which step follows which in a written body, and so which values may still be read.
class ControlFlow {
public:
  ControlFlow(const ast::Program &ast, const ast::Proc &proc, Budget &budget);

  /// What runs after a step and its blocks. The last step in a `for` leads to its Round. None at
  /// the end of the body.
  ast::StepId after(ast::StepId step) const { return after_[steps_.position(step)]; }
  /// What runs first on the way through a block.
  ast::StepId entry(ast::BlockId id) const;
  /// The locals that are a cell anywhere, in the order in which they are boxed.
  const std::vector<ast::LocalId> &cells() const { return cells_; }
  /// Whether the value of a local, just before a step, may be read before it is bound again. A
  /// `regrade` reads each cell.
  bool isLive(ast::LocalId local, bool isCell, ast::StepId step);

private:
  std::vector<bool> liveness(ast::LocalId local, bool isCell) const;

  const ast::Program &ast_;
  IdRange<ast::StepId> steps_;
  Budget &budget_;
  std::vector<ast::StepId> after_;
  std::vector<ast::LocalId> cells_;
  std::map<std::pair<ast::LocalId, bool>, std::vector<bool>> live_;
};

} // namespace sintegrity::expand
