// The rules judge one branch of each shape, and a run may take any. This goes through each place
// that a run can reach, by the steps that the interpreter takes, and holds it to the judged action.
#include "invariants.h"

namespace sintegrity::kernel {

void Invariants::checkArms(Cursor at, const std::vector<Arm> &arms) const {
  const Action &fork = core_.actions[at.action];
  const TypeGraph &types = *judgments_.types;
  const Type *choice =
      fork.kind == Action::Case ? &types.shape(judgments_.typing->type[at.action]) : nullptr;
  const std::span<const Branch> branches = core_.branches.slice(fork.branches);
  std::vector<Name> labels;
  for (const Arm &arm : arms) {
    labels.push_back(arm.label);
    require(Invariant::Arms, bool(arm.next.action));
    if (!choice) {
      require(Invariant::Arms, fork.kind == Action::Switch ||
                                   arm.label == core_.names.find("true") ||
                                   arm.label == core_.names.find("false"));
      continue;
    }
    const Branch &judged = *std::ranges::lower_bound(
        branches, arm.next.action.index, {}, [](const Branch &each) { return each.actions.first; });
    const TypeId next = types.after(*choice, arm.label);
    require(Invariant::Arms, next && types.equal(next, types.after(*choice, judged.name)));
  }
  std::ranges::sort(labels);
  require(Invariant::Arms, std::ranges::adjacent_find(labels) == labels.end() &&
                               (fork.kind == Action::Switch
                                    ? !labels.empty()
                                    : labels.size() == (choice ? choice->options.size() : 2)));
}

void Invariants::checkMergedBranches(const Proc &proc, Summaries &summaries) {
  const LabelGraph &graph = core_.labelGraph;
  const TypeGraph &types = *judgments_.types;
  std::vector<Cursor> pending;
  std::unordered_set<uint64_t> seen;
  const auto reach = [&](Cursor at) {
    if (at.node && seen.insert(pairKey(at.action, at.node)).second)
      pending.push_back(at);
  };
  const auto checkEdges = [&](LabelNodeId node) {
    requireIn(graph.edges.ids(), graph.nodes[node].edges);
    for (const LabelEdge &edge : graph.edges.slice(graph.nodes[node].edges))
      require(Invariant::Ids, graph.nodes.ids().contains(edge.next));
  };
  const auto fork = [&](Cursor at) {
    const std::vector<Arm> arms = core_.armsAt(at);
    checkArms(at, arms);
    for (const Arm &arm : arms)
      reach(arm.next);
  };
  for (const ActionId id : proc.actions)
    if (const Action &own = core_.actions[action = id]; own.forks()) {
      if (own.merged)
        checkEdges(own.merged);
      fork({id, {}});
    }
  while (!pending.empty()) {
    const Cursor at = pending.back();
    pending.pop_back();
    const Action &own = core_.actions[action = at.action];
    const LabelNode &node = graph.nodes[at.node];
    checkEdges(at.node);
    if (own.selects() && core_.operandsOf(own).empty()) {
      const Type &choice = types.shape(judgments_.typing->type[action]);
      const TypeId next = types.after(choice, node.label);
      require(Invariant::MergedTags, next && types.equal(next, types.after(choice, own.tag)));
    } else if (const CodeId judged = core_.dataOf(own).code; judged && judged != node.code) {
      checkCode(node.code, proc);
      require(Invariant::MergedCode, summaries.of(node.code, proc) == summaries.of(judged, proc));
    }
    if (own.forks()) {
      fork(at);
    } else if (own.kind == Action::Jump || (own.continues() && !own.tail)) {
      require(Invariant::Arms, own.kind == Action::Jump || node.edges.size() == 1);
      reach(core_.after(at));
    }
  }
}

} // namespace sintegrity::kernel
