#pragma once

#include "sintegrity/ast/program.h"
#include "sintegrity/support/budget.h"

#include <array>

namespace sintegrity::ast {

/// Where the locals of one body may still be read. Each is worked out when it is first asked for,
/// backwards from its uses along the control-flow graph.
class Liveness {
public:
  Liveness(const Program &program, const Proc &proc, Budget &budget)
      : program_(program), proc_(proc), steps_(program.stepsOf(proc)), budget_(budget) {}

  /// Whether the value of a local, just before a step, may be read before it is bound again. A
  /// `regrade` reads each cell.
  bool isLive(LocalId local, bool isCell, StepId step) {
    if (locals_.empty())
      index();
    std::vector<bool> &live = locals_[proc_.locals.position(local)].live[isCell ? 1 : 0];
    if (live.empty())
      live = propagate(local, isCell);
    return live[steps_.position(step)];
  }

private:
  struct Uses {
    std::vector<StepId> steps;
    /// By the position of each step: as a plain local, and as a cell.
    std::array<std::vector<bool>, 2> live;
  };

  void index();
  std::vector<bool> propagate(LocalId local, bool isCell) const;

  const Program &program_;
  const Proc &proc_;
  IdRange<StepId> steps_;
  Budget &budget_;
  std::vector<Uses> locals_;
  std::vector<StepId> regrades_;
  /// The graph's edges, turned round.
  std::vector<std::vector<ControlFlow::Edge>> predecessors_;
};

} // namespace sintegrity::ast
