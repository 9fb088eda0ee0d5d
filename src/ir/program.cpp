#include "sintegrity/ir/program.h"

#include <algorithm>

namespace sintegrity {

std::vector<ActionId> Program::pathTo(ActionId action) const {
  std::vector<ActionId> path;
  for (; action; action = actions[action].previous)
    path.push_back(action);
  std::reverse(path.begin(), path.end());
  return path;
}

BranchId Program::branchHolding(const Action &caseAction, ActionId action) const {
  const auto found = std::partition_point(
      branches.begin() + caseAction.branches.first, branches.begin() + caseAction.branches.last,
      [&](const Branch &branch) { return branch.actions.last <= action.index; });
  return BranchId(found - branches.begin());
}

} // namespace sintegrity
