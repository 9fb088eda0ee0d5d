#include "branch_choice.h"

namespace sintegrity::expand {

BranchChoice::Path BranchChoice::pathAfter(Path path, LinkId link) {
  Path &next = paths_[pairKey(path, graph_.target(link).shape)];
  return next ? next : next = Path(pathCount_++);
}

bool BranchChoice::hasNewStep(LinkId link, Path path) {
  bool found = false;
  while (visitsLeft_ > 0 && visited_.insert(pairKey(path, graph_.links[link].to)).second) {
    const Node &node = graph_.target(link);
    visitsLeft_ -= std::min(visitsLeft_, 1 + node.links.size() / 2);
    if (node.kind == Action::Merge)
      break;
    if (!ActionOrigin::movesCell(node.role))
      found |= steps_.emplace(node.step, pairKey(path, node.shape)).second;
    if (node.forks())
      return markBranches(node, path) || found;
    if (node.links.empty() || node.part)
      break;
    link = node.links[0];
  }
  return found;
}

bool BranchChoice::markBranches(const Node &caseNode, Path path) {
  bool found = false;
  for (const LinkId link : caseNode.links)
    if (hasNewStep(link, pathAfter(path, link))) {
      wanted_.insert(pairKey(path, link));
      found = true;
    }
  return found;
}

std::vector<BranchChoice::Kept> BranchChoice::choose(const Node &caseNode, Path path) {
  std::map<Shape, size_t> firstOfShape;
  if (!path && caseNode.shared && allowance_ != keepAll) {
    std::set<Shape> shapes;
    for (const LinkId link : caseNode.links)
      shapes.insert(graph_.target(link).shape);
    if (shapes.size() < caseNode.links.size())
      markBranches(caseNode, path = Path(pathCount_++));
  }
  std::vector<Kept> kept;
  auto wanted = wanted_.lower_bound(pairKey(path, caseNode.links[0]));
  for (const LinkId link : caseNode.links) {
    const Node &next = graph_.target(link);
    if (!path) {
      kept.push_back({link, 1, {}});
      continue;
    }
    const auto [first, isFirst] = firstOfShape.try_emplace(next.shape, kept.size());
    const bool isWanted = wanted != wanted_.end() && *wanted == pairKey(path, link);
    wanted = isWanted ? wanted_.erase(wanted) : wanted;
    if (isFirst || (isWanted && next.size <= allowance_)) {
      allowance_ -= isFirst ? 0 : next.size;
      kept.push_back({link, 1, pathAfter(path, link)});
    } else {
      ++kept[first->second].labels;
    }
  }
  return kept;
}

void BranchChoice::recordAction(const Node &node, Path path, ActionId action) {
  if (!path || ActionOrigin::movesCell(node.role))
    return;
  actions_.try_emplace(pairKey(path, node.shape), action);
  recorded_.insert(node.step);
}

void BranchChoice::addRepresentatives(std::map<ast::StepId, ActionId> &representatives) const {
  for (const auto &[step, spot] : steps_)
    if (const auto action = actions_.find(spot);
        action != actions_.end() && !recorded_.contains(step))
      representatives.try_emplace(step, action->second);
}

} // namespace sintegrity::expand
