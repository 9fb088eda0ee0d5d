#include "branch_choice.h"

namespace sintegrity::expand {

BranchChoice::Place BranchChoice::placeAfter(Place place, LinkId link) {
  Place &next = places_[pairKey(place, graph_.target(link).shape)];
  return next ? next : next = Place(placeCount_++);
}

bool BranchChoice::hasNewStep(LinkId link, Place place) {
  bool found = false;
  while (visitsLeft_ > 0 && visited_.insert(pairKey(place, graph_.links[link].to)).second) {
    const Node &node = graph_.target(link);
    visitsLeft_ -= std::min(visitsLeft_, 1 + node.links.size() / 2);
    if (node.role < ActionOrigin::Box)
      found |= steps_.emplace(node.step, pairKey(place, node.shape)).second;
    if (node.kind == Action::Case)
      return markBranches(node, place) || found;
    if (node.links.empty() || node.part)
      break;
    link = node.links[0];
  }
  return found;
}

bool BranchChoice::markBranches(const Node &caseNode, Place place) {
  bool found = false;
  for (const LinkId link : caseNode.links)
    if (hasNewStep(link, placeAfter(place, link))) {
      wanted_.insert(pairKey(place, link));
      found = true;
    }
  return found;
}

std::vector<BranchChoice::Kept> BranchChoice::choose(const Node &caseNode, Place place) {
  std::map<Shape, size_t> firstOfShape;
  if (!place && caseNode.shared && allowance_ != keepAll) {
    std::set<Shape> shapes;
    for (const LinkId link : caseNode.links)
      shapes.insert(graph_.target(link).shape);
    if (shapes.size() < caseNode.links.size())
      markBranches(caseNode, place = Place(placeCount_++));
  }
  std::vector<Kept> kept;
  for (const LinkId link : caseNode.links) {
    const Node &next = graph_.target(link);
    if (!place) {
      kept.push_back({link, 1, {}});
      continue;
    }
    const auto [first, isFirst] = firstOfShape.try_emplace(next.shape, kept.size());
    const bool isWanted = wanted_.erase(pairKey(place, link)) > 0;
    if (isFirst || (isWanted && next.size <= allowance_)) {
      allowance_ -= isFirst ? 0 : next.size;
      kept.push_back({link, 1, placeAfter(place, link)});
    } else {
      ++kept[first->second].labels;
    }
  }
  return kept;
}

void BranchChoice::recordAction(const Node &node, Place place, ActionId action) {
  if (!place || node.role >= ActionOrigin::Box)
    return;
  actions_.try_emplace(pairKey(place, node.shape), action);
  recorded_.insert(node.step);
}

void BranchChoice::addStandIns(std::map<ast::StepId, ActionId> &standIns) const {
  for (const auto &[step, spot] : steps_)
    if (const auto action = actions_.find(spot);
        action != actions_.end() && !recorded_.contains(step))
      standIns.try_emplace(step, action->second);
}

} // namespace sintegrity::expand
