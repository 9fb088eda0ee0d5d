#include "sintegrity/ir/program.h"

#include <algorithm>
#include <set>

namespace sintegrity {

Ref<ChannelId> Program::writtenChannel(const Action &action) const {
  const ActionOrigin origin = originOf(action);
  if (origin.role == ActionOrigin::Written)
    return {origin.step ? Word(ast.steps[origin.step].channel) : Word(), action.channel};
  return {{action.channel ? channels[action.channel].name : Name(), origin.span}, action.channel};
}

Ref<ChannelId> Program::writtenOther(const Action &action) const {
  if (const ChannelId made = action.binds() ? action.bound
                             : action.tail  ? action.given
                                            : ChannelId())
    return {channels[made], made};
  const ast::Step &step = ast.steps[originOf(action).step];
  return {*ast.bareName(step.value), action.given};
}

Word Program::writtenTag(const Action &select) const {
  const ActionOrigin origin = originOf(select);
  if (origin.role != ActionOrigin::Written)
    return {select.tag, origin.span};
  const ast::Step &step = ast.steps[origin.step];
  return {select.tag, step.label ? ast.tags[step.label].span : ast.spanOf(step.value)};
}

std::vector<ActionId> Program::pathTo(ActionId action) const {
  std::vector<ActionId> path;
  for (; action; action = actions[action].previous)
    path.push_back(action);
  std::reverse(path.begin(), path.end());
  return path;
}

std::vector<ProcId> Program::versionsOf(ast::ProcId definition) const {
  std::vector<ProcId> versions;
  std::set<ProcId> copied;
  for (const ProcId id : procs.ids())
    if (originOf(id).definition == definition) {
      versions.push_back(id);
      copied.insert(originOf(id).generic);
    }
  std::erase_if(versions, [&](ProcId id) { return copied.contains(id); });
  std::ranges::stable_sort(versions, {}, [&](ProcId id) { return procs[id].span.begin; });
  return versions;
}

BranchId Program::smallestBranch(const Action &caseAction) const {
  BranchId smallest = caseAction.branches[0];
  for (const BranchId id : caseAction.branches)
    if (branches[id].actions.size() < branches[smallest].actions.size())
      smallest = id;
  return smallest;
}

ActionId Program::next(ActionId id) const {
  const Action &action = actions[id];
  if (action.forks())
    return branches[smallestBranch(action)].actions[0];
  if (action.kind == Action::Jump)
    return ActionId(id.index + dataOf(action).toMerge);
  return action.continues() ? id.next() : ActionId();
}

BranchId Program::branchHolding(const Action &caseAction, ActionId action) const {
  const auto found = std::partition_point(
      branches.begin() + caseAction.branches.first, branches.begin() + caseAction.branches.last,
      [&](const Branch &branch) { return branch.actions.last <= action.index; });
  assert(found != branches.begin() + caseAction.branches.last);
  return BranchId(found - branches.begin());
}

Name Program::labelAt(Cursor at) const {
  return at.node ? labelGraph.nodes[at.node].label : actions[at.action].tag;
}

ast::StepId Program::stepAt(Cursor at) const {
  return at.node ? origins.ofLabelNode[at.node] : originOf(actions[at.action]).step;
}

Cursor Program::after(Cursor at) const {
  if (actions[at.action].kind == Action::Jump)
    return {next(at.action), at.node};
  assert(actions[at.action].continues());
  if (!at.node || actions[at.action].tail)
    return {at.action.next(), at.node};
  return {at.action.next(), labelGraph.edges[labelGraph.nodes[at.node].edges[0]].next};
}

std::vector<Arm> Program::armsAt(Cursor at) const {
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
  for (const LabelEdge &edge : labelGraph.edges.slice(labelGraph.nodes[node].edges)) {
    const Shape shape = labelGraph.nodes[edge.next].shape;
    auto start = starts.find({shape, edge.label});
    start = start != starts.end() ? start : starts.find({shape, Name()});
    arms.push_back({edge.label, {start == starts.end() ? ActionId() : start->second, edge.next}});
  }
  return arms;
}

} // namespace sintegrity
