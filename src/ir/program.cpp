#include "sintegrity/ir/program.h"

#include <algorithm>
#include <set>

namespace sintegrity {

std::vector<ActionId> Program::pathTo(ActionId action) const {
  std::vector<ActionId> path;
  for (; action; action = actions[action].previous)
    path.push_back(action);
  std::reverse(path.begin(), path.end());
  return path;
}

std::vector<ProcId> Program::versionsOf(ProcId written) const {
  std::vector<ProcId> versions{written};
  for (const ProcId id : procs.since(writtenProcs.last))
    if (writtenProc(id) == written)
      versions.push_back(id);
  std::set<ProcId> copied;
  for (const ProcId id : versions)
    copied.insert(procs[id].origin);
  std::erase_if(versions, [&](ProcId id) { return copied.contains(id); });
  std::ranges::stable_sort(versions, {}, [&](ProcId id) { return procs[id].span.begin; });
  return versions;
}

bool Program::isOpen(const Call &call) const {
  if (!call.callee.id)
    return false;
  const Proc &target = procs[call.callee.id];
  return target.generic ||
         (!call.bracketed && target.theory.id && !theories[target.theory.id].variables.empty());
}

BranchId Program::smallestBranch(const Action &caseAction) const {
  BranchId smallest = caseAction.branches[0];
  for (const BranchId id : caseAction.branches)
    if (branches[id].actions.size() < branches[smallest].actions.size())
      smallest = id;
  return smallest;
}

BranchId Program::branchHolding(const Action &caseAction, ActionId action) const {
  const auto found = std::partition_point(
      branches.begin() + caseAction.branches.first, branches.begin() + caseAction.branches.last,
      [&](const Branch &branch) { return branch.actions.last <= action.index; });
  return BranchId(found - branches.begin());
}

} // namespace sintegrity
