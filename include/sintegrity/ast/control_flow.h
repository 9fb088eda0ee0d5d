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

  /// Whether a step or block has no action, and no `break` that leaves it.
  bool isPure(StepId step) const { return !steps_[step].acts && !steps_[step].breaks; }
  bool isPure(BlockId block) const { return !blocks_[block].acts && !blocks_[block].breaks; }

  bool acts(BlockId block) const { return blocks_[block].acts; }

  /// Whether a `break` in it leaves it.
  bool breaks(BlockId block) const { return blocks_[block].breaks; }

  /// The nearest loop around a step, or none.
  StepId loopAround(StepId step) const { return steps_[step].loop; }

private:
  struct StepNode {
    StepId loop;
    StepId after;
    IdRange<Id<Edge>> edges;
    bool ends = false;
    bool acts = false;
    bool breaks = false;
  };

  struct BlockNode {
    StepId entry;
    bool ends = false;
    bool acts = false;
    bool breaks = false;
  };

  void link(const Program &program, StepId id);
  void summarize(const Program &program, StepId id);

  Table<StepId, StepNode> steps_;
  Table<BlockId, BlockNode> blocks_;
  Table<Id<Edge>, Edge> edges_;
};

} // namespace sintegrity::ast
