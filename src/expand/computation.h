#pragma once

#include "sintegrity/values/compilation.h"
#include "walk.h"

namespace sintegrity::expand {

/// The pure steps that a copy has taken since its last action. They become one Compute, which says
/// for each slot that they bind which slots it is made from.
class Computation : Walk {
public:
  explicit Computation(const Walk &walk)
      : Walk(walk), compilation(ast, program.names, program.data.sorts, unit.budget) {}

  /// The data that a slot holds, as an operand, and as an action names it.
  Operand operandIn(SlotId slot);
  Reads readsOf(SlotId slot);
  DataSlot describe(SlotId slot, SortId sort, Span span);

  /// Call it before each step that may add code.
  void begin() {
    if (written_.empty() && compilation.assembler.code.empty())
      first_ = state.step;
  }

  /// Records that the code so far has bound a slot.
  void wrote(SlotId slot, const Operand &value) { written_[slot] = value; }
  void probe(const Word &name, const Operand &value);

  /// Gives the steps as a node, unless they came to no code, and starts afresh.
  std::optional<Node> finish();
  /// Gives a node the probes that no Compute has taken.
  void attachProbes(Node &node);
  void discard();

  Compilation compilation;

private:
  std::vector<DataSlot::Input> inputsOf(Reads reads);
  /// The slots past the locals depend under the ids that follow theirs.
  SlotId slotFor(ast::LocalId variable) const {
    return variable ? SlotId(variable.index - proc.locals.first) : SlotId();
  }
  CodeId intern(std::vector<Instruction> code);

  /// The step at which the code starts.
  StepId first_;
  std::map<SlotId, Operand> written_;
  std::map<uint32_t, DataSlot> probes_;
  std::set<uint32_t> probedInFunctions_;
  std::unordered_map<std::u32string, CodeId> codes_;
};

} // namespace sintegrity::expand
