#include "computation.h"

namespace sintegrity::expand {

DataSlot Computation::describe(SlotId slot, SortId sort, Span span) {
  const ast::LocalId local = body_.localIn(slot);
  const Name name = local ? ast_.locals[local].name : Name();
  return {{name, span},
          compilation.assembler.home(local ? local.index : ast_.locals.size() + slot.index,
                                     {sort, name})};
}

std::vector<DataSlot> Computation::leaves(SlotId slot, SortId sort, Span span) {
  std::vector<DataSlot> all(std::max<size_t>(program_.data.sorts[sort].leaves.size(), 1));
  for (RegisterId id = describe(slot, sort, span).id; DataSlot & leaf : all) {
    leaf = {{compilation.assembler.registers[id].name, span}, id};
    id = id.next();
  }
  return all;
}

DataSlot Computation::packed(SlotId slot, SortId sort, Span span) {
  return {{{}, span}, compilation.assembler.packed(slot.index, {sort})};
}

Operand Computation::unpack(const DataSlot &packed, SortId sort) {
  begin();
  return compilation.unpack({{}, sort, packed.id, packed.span});
}

Operand Computation::operandIn(SlotId slot) {
  const SortId sort = state_[slot].sort;
  return {{}, sort, describe(slot, sort, {}).id};
}

void Computation::probe(const Word &name, const Operand &value) {
  if (compilation.frames.size() > 1) {
    if (probedInFunctions_.insert(name.span.begin).second)
      program_.origins.probes.push_back({name.span.begin, value.sort});
    return;
  }
  // It takes none of the budget, so that an editor meets the limits where the checker does.
  Assembler &assembler = compilation.assembler;
  assembler.probes.push_back(
      {name.span.begin, uint32_t(assembler.code.size()), value.location, value.sort});
}

void Computation::attachProbes(Node &node) {
  if (compilation.assembler.probes.empty())
    return;
  if (node.data.index == 0)
    node.data = graph_.data.add({});
  graph_.data[node.data].probes = std::exchange(compilation.assembler.probes, {});
}

/// Equal code gets one id, so that copies that compute alike come out the same.
NodeData Computation::intern(std::vector<Instruction> code) {
  Key key;
  key << first_;
  for (const Instruction &each : code)
    key << uint32_t{each.op} << each.target << each.left << each.right << each.constant
        << (each.description().effect == Instruction::Steers ? 0 : each.span.begin);
  auto &[id, summary] = codes_[std::move(key.words)];
  if (!id) {
    summary = summaries_
                  .try_emplace(summarize(code, compilation.assembler.registers, unit_.budget),
                               summaries_.size())
                  .first->second;
    id = program_.data.code.add(std::move(code));
  }
  return {.code = id, .summary = summary};
}

std::optional<Node> Computation::finish() {
  if (compilation.assembler.code.empty())
    return std::nullopt;
  Node node = nodeFor(ast_, Action::Compute, first_);
  node.data = graph_.data.add(intern(std::exchange(compilation.assembler.code, {})));
  attachProbes(node);
  discard();
  return node;
}

void Computation::discard() {
  compilation.assembler.probes.clear();
  compilation.assembler.code.clear();
}

} // namespace sintegrity::expand
