#pragma once

#include "graph.h"
#include "instances.h"
#include "sintegrity/ast/liveness.h"

namespace sintegrity::expand {

using ast::Step;
using ast::StepId;
using Local = Ref<ast::LocalId>;

/// What all instances of a definition share.
struct Body {
  Body(const ast::Program &ast, const ast::Proc &proc, Budget &budget);

  SlotId slotOf(ast::LocalId local) const { return SlotId(proc.locals.position(local)); }
  /// For the value of an expression that an action sends or tests.
  SlotId spareSlot() const { return SlotId(slots - 1); }
  SlotId releasedSlot() const { return SlotId(slots - 2); }
  bool isMember(SlotId slot) const { return slot.index >= slots; }
  /// None for the slot of an argument, and for the spare one.
  ast::LocalId localIn(SlotId slot) const {
    return slot.index < proc.locals.size() ? proc.locals[slot.index] : ast::LocalId();
  }
  /// Whether what a slot holds may be read from a step on. A loop reads its hidden locals while it
  /// has any.
  bool isLive(const SlotTable &state, SlotId slot, StepId step) {
    const ast::LocalId local = localIn(slot);
    return local ? !ast.locals[local].name || liveness.isLive(local, state[slot].isCell(), step)
                 : slot == releasedSlot();
  }

  /// The known values that the types and terms of a call read.
  Indices indicesOf(const SlotTable &state, ast::CallId call) const;

  const ast::Program &ast;
  const ast::Proc &proc;
  ast::Liveness liveness;
  /// The locals that are a cell anywhere, in the order in which they are boxed.
  std::set<ast::LocalId> cells;
  /// One for each local, for each argument of the widest call, and two more.
  size_t slots;
  /// The slots after those, and their names.
  std::map<std::pair<ast::LocalId, Value>, SlotId> members;
  std::vector<Name> memberNames;
  /// By the position of each step.
  std::vector<bool> reached;
  /// For each `_` that a copy has reached, whether it stands for a label in any.
  std::map<ast::BlockId, bool> defaults;
  /// A copy stopped early, so what was not reached may be for that reason.
  bool cutShort = false;
  /// The walk has reported an error.
  bool failed = false;
};

/// The parts of the walk of one instance's body. Each class keeps only those that it needs.
struct Walk {
  Unit &unit;
  Instances &instances;
  const Instance &instance;
  Body &body;
  Graph &graph;
  SlotTable &state;
};

inline Node nodeFor(const ast::Program &ast, Action::Kind kind, StepId id) {
  return {.kind = kind, .step = id, .span = ast.steps[id].span};
}

/// Thrown where a copy cannot go on. Its error has been reported.
struct DeadEnd {};

} // namespace sintegrity::expand
