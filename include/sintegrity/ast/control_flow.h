// Which step follows which. Each body's graph is built once, as it is parsed, and all later work on
// the text reads it.
#pragma once

#include "sintegrity/support/ids.h"

namespace sintegrity::ast {

struct Program;
using BlockId = Id<struct Block>;
using StepId = Id<struct Step>;

class ControlFlow {
public:
  struct Edge {
    /// None where the body runs off its end.
    StepId to;
    /// The step has bound its name on this way out. A loop that has no round left binds none.
    bool binds = false;
  };

  /// Adds a body, whose steps and blocks are the last of the program.
  void add(const Program &program, BlockId body);

  /// The steps that may run next. An edge to an earlier step closes a loop.
  std::span<const Edge> successors(StepId step) const { return edges_.slice(steps_[step].edges); }

  /// What runs after a step and its blocks, unless it ends. None at the end of the body.
  StepId after(StepId step) const { return steps_[step].after; }

  /// What runs first on the way through a block, which may be empty.
  StepId entry(BlockId block) const { return blocks_[block].entry; }

  /// Whether no path goes on to what is written after it.
  bool ends(StepId step) const { return steps_[step].ends; }
  bool ends(BlockId block) const { return blocks_[block].ends; }

private:
  struct StepNode {
    StepId after;
    IdRange<Id<Edge>> edges;
    bool ends = false;
  };

  struct BlockNode {
    StepId entry;
    bool ends = false;
  };

  void link(const Program &program, StepId id);
  bool findEnds(const Program &program, StepId id) const;

  Table<StepId, StepNode> steps_;
  Table<BlockId, BlockNode> blocks_;
  Table<Id<Edge>, Edge> edges_;
};

} // namespace sintegrity::ast
