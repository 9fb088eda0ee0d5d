#pragma once

#include "sintegrity/values/compilation.h"
#include "walk.h"

namespace sintegrity::expand {

/// The pure steps that a copy has taken since its last action. They become one Compute.
class Computation {
  Unit &unit_;
  const ast::Program &ast_;
  Program &program_;
  Body &body_;
  Graph &graph_;
  SlotTable &state_;

public:
  explicit Computation(const Walk &walk)
      : unit_(walk.unit), ast_(walk.unit.ast), program_(walk.unit.program), body_(walk.body),
        graph_(walk.graph), state_(walk.state),
        compilation(ast_, program_.names, program_.data.sorts, unit_.budget) {}

  /// The data that a slot holds, as an operand, and as an action names it.
  Operand operandIn(SlotId slot);

  DataSlot describe(SlotId slot, SortId sort, Span span);

  /// One for each leaf.
  std::vector<DataSlot> leaves(SlotId slot, SortId sort, Span span);
  /// The register in which an action takes or leaves a whole message.
  DataSlot packed(SlotId slot, SortId sort, Span span);
  DataSlot released(SortId sort, Span span) { return packed(body_.releasedSlot(), sort, span); }
  Operand unpack(const DataSlot &packed, SortId sort);

  /// Call it before each step that may add code.
  void begin() {
    if (compilation.assembler.code.empty())
      first_ = state_.step;
  }

  void probe(const Word &name, const Operand &value);

  /// Gives the steps as a node, unless they came to no code, and starts afresh.
  std::optional<Node> finish();
  /// Gives a node the probes that no Compute has taken.
  void attachProbes(Node &node);
  void discard();

  Compilation compilation;

private:
  NodeData intern(std::vector<Instruction> code);

  /// The step at which the code starts.
  StepId first_;

  std::set<uint32_t> probedInFunctions_;
  std::unordered_map<std::u32string, std::pair<CodeId, Id<CodeSummary>>> codes_;
  std::map<CodeSummary, Id<CodeSummary>> summaries_;
};

} // namespace sintegrity::expand
