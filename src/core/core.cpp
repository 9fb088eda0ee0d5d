#include "sintegrity/core/core.h"

namespace sintegrity {

BranchId Core::smallestBranch(const Action &caseAction) const {
  BranchId smallest = caseAction.branches[0];
  for (const BranchId id : caseAction.branches)
    if (branches[id].actions.size() < branches[smallest].actions.size())
      smallest = id;
  return smallest;
}

ActionId Core::next(ActionId id) const {
  const Action &action = actions[id];
  if (action.forks())
    return branches[smallestBranch(action)].actions[0];
  if (action.kind == Action::Jump)
    return ActionId(id.index + dataOf(action).toMerge);
  return action.continues() ? id.next() : ActionId();
}

Name Core::labelAt(Cursor at) const {
  return at.node ? labelGraph.nodes[at.node].label : actions[at.action].tag;
}

Cursor Core::after(Cursor at) const {
  if (actions[at.action].kind == Action::Jump)
    return {next(at.action), at.node};
  assert(actions[at.action].continues());
  if (!at.node || actions[at.action].tail)
    return {at.action.next(), at.node};
  return {at.action.next(), labelGraph.edges[labelGraph.nodes[at.node].edges[0]].next};
}

std::vector<Arm> Core::armsAt(Cursor at) const {
  const Action &fork = actions[at.action];
  const LabelNodeId node = at.node ? at.node : fork.merged;
  std::vector<Arm> arms;
  if (!node) {
    for (const Branch &branch : branches.slice(fork.branches))
      arms.push_back({branch.name, {branch.actions[0], {}}});
    return arms;
  }
  // A label takes its own branch if that has the shape, and else the first that does.
  std::map<std::pair<Shape, Name>, ActionId> starts;
  for (const Branch &branch : branches.slice(fork.branches))
    for (const Name label : {branch.name, Name()})
      starts.try_emplace({branch.shape, label}, branch.actions[0]);
  arms.reserve(labelGraph.nodes[node].edges.size());
  for (const LabelEdge &edge : labelGraph.edges.slice(labelGraph.nodes[node].edges)) {
    const Shape shape = labelGraph.nodes[edge.next].shape;
    auto start = starts.find({shape, edge.label});
    start = start != starts.end() ? start : starts.find({shape, Name()});
    arms.push_back({edge.label, {start == starts.end() ? ActionId() : start->second, edge.next}});
  }
  return arms;
}

} // namespace sintegrity
