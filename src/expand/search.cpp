#include "search.h"

#include "costs.h"

namespace sintegrity::expand {

bool Search::nextArm() {
  while (true) {
    for (; unsealed_.size() > (forks_.empty() ? 0 : forks_.back().unsealed); unsealed_.pop_back())
      graph.seal(unsealed_.back());
    if (forks_.empty())
      return false;
    Fork &fork = forks_.back();
    const Node &node = graph.nodes[fork.node];
    if (fork.nextArm == node.links.size()) {
      copying_ -= node.shared ? 1 : 0;
      forks_.pop_back();
      continue;
    }
    state.undoTo(fork.trail);
    depth_ = fork.depth;
    state.step = node.step;
    open_ = node.links[fork.nextArm++];
    firstDecision_ = graph.decisions.size();
    return true;
  }
}

bool Search::joinsEarlierCopy(StepId id, bool always) {
  constexpr size_t slotsPerStep = 32;
  if (copying_ == 0 || (!always && id.index % (1 + state.ids().size() / slotsPerStep) != 0))
    return false;
  unit.budget.spend(cost::state + cost::slot * state.ids().size());
  const NodeId next(graph.nodes.size());
  const NodeId earlier = copies_.try_emplace(keyAt(id).words, next).first->second;
  if (earlier != next)
    attach(earlier);
  return earlier != next;
}

void Search::append(Node node) {
  unit.budget.spend(cost::action);
  node.shared |= copying_ > 0;
  if (node.role == ActionOrigin::Regrade)
    depth_ = 0;
  const bool goesOn =
      node.role == ActionOrigin::Regrade || (node.kind < Action::Case && !node.tail);
  if (goesOn)
    node.links = graph.links.extend(1);
  unsealed_.push_back(graph.nodes.add(node));
  attach(unsealed_.back());
  if (goesOn)
    open_ = node.links[0];
}

void Search::fork(Node node, const std::vector<Link> &arms) {
  if (depth_ == limits::nesting)
    throw PastLimit{fmt::format("{} cases on one path", limits::nesting)};
  unit.budget.spend(cost::arm * arms.size());
  assert(node.kind == Action::Case);
  node.links = graph.links.extend(arms.size());
  std::ranges::copy(arms, graph.links.begin() + node.links.first);
  node.shared = copying_ > 0 || proc.sugared || ast.steps[node.step].kind != Step::Case;
  append(node);
  body.cutShort |= node.illTyped;
  copying_ += node.shared ? 1 : 0;
  forks_.push_back({unsealed_.back(), 0, state.mark(), unsealed_.size(), depth_ + 1});
}

void Search::decide(StepId id, uint64_t outcome) {
  if (state.read.empty())
    return;
  unit.budget.spend(cost::decision + cost::step * state.read.size());
  graph.decisions.add({id, outcome, state.read});
}

/// All that the rest of the body depends on.
Key Search::keyAt(StepId id) {
  Key key;
  key.words.reserve(4 * state.ids().size());
  key << id;
  for (const SlotId slotId : state.ids()) {
    const Slot &slot = state[slotId];
    const bool holdsValue = slot.kind == Slot::Plain || slot.kind == Slot::InHand;
    const bool live =
        slot.kind == Slot::Counter ||
        (holdsValue && body.liveness.isLive(proc.locals[slotId.index], slot.isCell(), id));
    const bool unusable = slot.kind == Slot::LeftBehind || (slot.kind == Slot::Plain && !live);
    key << uint32_t{unusable ? Slot::Unbound : slot.kind};
    if (slot.isCell())
      key << program.enums[slot.members].canonical;
    else if (slot.kind == Slot::Channel)
      key << (slot.type ? types().classOf(slot.type) : TypeClass());
    if (live)
      key << slot.value;
  }
  return key;
}

void Search::attach(NodeId node) {
  assert(!graph.links[open_].to && "a link is made once");
  graph.links[open_].to = node;
  graph.links[open_].decisions = graph.decisions.since(firstDecision_);
  firstDecision_ = graph.decisions.size();
}

} // namespace sintegrity::expand
