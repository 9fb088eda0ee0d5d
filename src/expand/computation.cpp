#include "computation.h"

#include "costs.h"

namespace sintegrity::expand {

DataSlot Computation::describe(SlotId slot, SortId sort, Span span) {
  const ast::LocalId local = localIn(slot);
  const Name name = local ? ast.locals[local].name : Name();
  const uint32_t address =
      compilation.assembler.home(local ? local.index : ast.locals.size() + slot.index, name, sort);
  return {{name, span}, slot, sort, address, local, {}};
}

Reads Computation::readsOf(SlotId slot) {
  const auto written = written_.find(slot);
  return written != written_.end()
             ? written->second.reads
             : compilation.dependencies.on(ast::LocalId(proc.locals.first + slot.index));
}

Operand Computation::operandIn(SlotId slot) {
  const SortId sort = state[slot].sort;
  return {{}, sort, describe(slot, sort, {}).address, readsOf(slot)};
}

std::vector<DataSlot::Input> Computation::inputsOf(Reads reads) {
  std::vector<DataSlot::Input> inputs;
  for (const Dependency &each : compilation.dependencies[reads]) {
    const uint32_t first = program.data.hops.size();
    for (const Hop &hop : compilation.dependencies.hops(each.trail))
      program.data.hops.add(hop);
    inputs.push_back({slotFor(each.variable), program.data.hops.since(first)});
    unit.budget.spend(cost::step * (1 + inputs.back().trail.size()));
  }
  return inputs;
}

void Computation::probe(const Word &name, const Operand &value) {
  if (compilation.frames.size() > 1) {
    if (probedInFunctions_.insert(name.span.begin).second)
      program.origins.probes.push_back({name.span.begin, value.sort, {}, 0, {}});
    return;
  }
  // It takes none of the budget, so that an editor meets the limits where the checker does.
  DataSlot &probe = probes_[name.span.begin] = {name, {}, value.sort, 0, {}, {}};
  for (const Dependency &each : compilation.dependencies[value.reads])
    probe.inputs.push_back({slotFor(each.variable), {}});
}

void Computation::attachProbes(Node &node) {
  if (probes_.empty())
    return;
  if (node.data.index == 0)
    node.data = graph.data.add({});
  for (auto &entry : std::exchange(probes_, {}))
    graph.data[node.data].probes.push_back(std::move(entry.second));
}

/// Equal code gets one id, so that copies that compute alike come out the same.
CodeId Computation::intern(std::vector<Instruction> code) {
  link(code);
  Key key;
  for (const Instruction &each : code)
    key << uint32_t{each.op} << each.target << each.left << each.right << each.words
        << Value{Name(each.span.begin), each.constant};
  CodeId &id = codes_[std::move(key.words)];
  return id ? id : id = program.data.code.add(std::move(code));
}

std::optional<Node> Computation::finish() {
  if (written_.empty() && compilation.assembler.code.empty())
    return std::nullopt;
  NodeData data{.code = intern(std::exchange(compilation.assembler.code, {}))};
  for (const auto &[slot, value] : written_) {
    data.outputs.push_back(describe(slot, value.sort, value.span));
    data.outputs.back().inputs = inputsOf(value.reads);
  }
  Node node = nodeFor(Action::Compute, first_);
  node.data = graph.data.add(std::move(data));
  attachProbes(node);
  discard();
  return node;
}

void Computation::discard() {
  written_.clear();
  probes_.clear();
  compilation.assembler.code.clear();
  compilation.dependencies.clear();
}

} // namespace sintegrity::expand
