// The rules judge one branch of each shape, and a run may take any. This goes through each place
// that a run can reach, by the steps that the interpreter takes, and holds it to the judged action.
#include "invariants.h"

namespace sintegrity::kernel {

/// It takes for granted that a uniform choice has the label.
bool Invariants::goOnAlike(TypeId choice, Name label, Name judged) const {
  const TypeGraph &types = *judgments_.types;
  if (types.isUniform(choice))
    return true;
  const TypeId next = types.after(types.shape(choice), label);
  return next && types.equal(next, types.after(types.shape(choice), judged));
}

Invariants::Ways Invariants::checkArms(Cursor at) const {
  const Action &fork = core_.actions[at.action];
  const TypeGraph &types = *judgments_.types;
  const TypeId type = fork.kind == Action::Case ? judgments_.typing->type[at.action] : TypeId();
  const std::span<const Branch> branches = core_.branches.slice(fork.branches);
  std::vector<Arm> arms = core_.armsAt(at);
  if (!std::ranges::is_sorted(arms, {}, &Arm::label))
    std::ranges::sort(arms, {}, &Arm::label);
  const auto hasLabels = [&](const auto &wanted, auto labelOf) {
    return std::ranges::equal(arms, wanted, {}, &Arm::label, labelOf);
  };
  if (type)
    require(Invariant::Arms,
            hasLabels(types.optionsOf(types.shape(type)), &std::pair<Name, TypeId>::first));
  else if (const Name yes = core_.names.find("true"), no = core_.names.find("false");
           fork.kind == Action::If)
    require(Invariant::Arms,
            hasLabels(std::array{std::min(yes, no), std::max(yes, no)}, std::identity()));
  else
    require(Invariant::Arms,
            !arms.empty() && std::ranges::adjacent_find(arms, {}, &Arm::label) == arms.end());
  Ways ways;
  for (const auto &[label, next] : arms) {
    require(Invariant::Arms, bool(next.action));
    const auto judged = std::ranges::lower_bound(
        branches, next.action.index, {}, [](const Branch &each) { return each.actions.first; });
    require(Invariant::Arms, !type || !next.action || goOnAlike(type, label, judged->name));
    if (const Ways::value_type way{judged - branches.begin(), next.node};
        next.node && (ways.empty() || ways.back() != way))
      ways.push_back(way);
  }
  return ways;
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
  // The copies of a fork mostly agree in all that decides their arms, which may be many.
  std::map<std::vector<uint32_t>, Ways> known;
  const auto fork = [&](Cursor at) {
    const Action &own = core_.actions[at.action];
    const TypeId type = judgments_.typing->type[at.action];
    std::vector<uint32_t> key{at.node.index, own.kind, type ? types.classOf(type).index : 0};
    for (const Branch &branch : core_.branches.slice(own.branches))
      key.insert(key.end(), {branch.shape.index, branch.name.index});
    const auto [entry, isNew] = known.try_emplace(std::move(key));
    if (isNew) {
      checkEdges(at.node);
      entry->second = checkArms(at);
    }
    for (const auto &[branch, node] : entry->second)
      reach({core_.branches[own.branches[branch]].actions[0], node});
  };
  for (const ActionId id : proc.actions)
    if (const Action &own = core_.actions[action = id]; own.merged)
      reach({id, own.merged});
    else if (own.forks())
      checkArms({id, {}});
  while (!pending.empty()) {
    const Cursor at = pending.back();
    pending.pop_back();
    const Action &own = core_.actions[action = at.action];
    const LabelNode &node = graph.nodes[at.node];
    if (own.selects() && core_.operandsOf(own).empty()) {
      const TypeId choice = judgments_.typing->type[action];
      require(Invariant::MergedTags, types.after(types.shape(choice), node.label) &&
                                         goOnAlike(choice, node.label, own.tag));
    } else if (const CodeId judged = core_.dataOf(own).code; judged && judged != node.code) {
      checkCode(node.code, proc);
      require(Invariant::MergedCode, summaries.of(node.code, proc) == summaries.of(judged, proc));
    }
    if (own.forks()) {
      fork(at);
    } else if (own.kind == Action::Jump || (own.continues() && !own.tail)) {
      checkEdges(at.node);
      require(Invariant::Arms, own.kind == Action::Jump || node.edges.size() == 1);
      reach(core_.after(at));
    }
  }
}

} // namespace sintegrity::kernel
