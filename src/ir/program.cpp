#include "sintegrity/ir/program.h"

#include <algorithm>
#include <set>

namespace sintegrity {

Ref<ChannelId> Program::writtenChannel(const Action &action) const {
  const ActionOrigin origin = originOf(action);
  if (origin.role == ActionOrigin::Written && origin.step && action.channel &&
      !ast.steps[origin.step].member.empty())
    return {{channels[action.channel].name, ast.steps[origin.step].channel.span}, action.channel};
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
  const Word *name = ast.bareName(step.value);
  return {name ? *name : Word{channels[action.given].name, ast.spanOf(step.value)}, action.given};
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

BranchId Program::branchHolding(const Action &caseAction, ActionId action) const {
  const auto found = std::partition_point(
      branches.begin() + caseAction.branches.first, branches.begin() + caseAction.branches.last,
      [&](const Branch &branch) { return branch.actions.last <= action.index; });
  assert(found != branches.begin() + caseAction.branches.last);
  return BranchId(found - branches.begin());
}

ast::StepId Program::stepAt(Cursor at) const {
  return at.node ? origins.ofLabelNode[at.node] : originOf(actions[at.action]).step;
}

} // namespace sintegrity
