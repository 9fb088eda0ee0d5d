#include "search.h"

#include "costs.h"

namespace sintegrity::expand {

bool Search::nextArm() {
  while (true) {
    for (; path_.size() > (forks_.empty() ? 0 : forks_.back().pathLength); path_.pop_back())
      finished_.push_back(path_.back());
    if (forks_.empty()) {
      graph_.seal(finished_, hasLoops_);
      return false;
    }
    Fork &fork = forks_.back();
    const Node &node = graph_.nodes[fork.node];
    if (fork.nextArm == node.links.size()) {
      copying_ -= node.shared ? 1 : 0;
      forks_.pop_back();
      continue;
    }
    state_.undoTo(fork.trail);
    pending_.discard();
    depth_ = fork.depth;
    openIf_ = fork.openIf;
    state_.step = node.step;
    open_ = node.links[fork.nextArm++];
    firstDecision_ = graph_.decisions.size();
    return true;
  }
}

bool Search::joinsEarlierCopy(StepId id, bool always) {
  constexpr size_t slotsPerStep = 32;
  return (copying_ > 0 || hasLoops_) &&
         (always || id.index % (1 + (state_.ids().size() - 1) / slotsPerStep) == 0) &&
         joins(id, {});
}

bool Search::joinsEarlierWay(StepId next, ast::BlockId left) { return joins(next, left); }

bool Search::joins(StepId id, ast::BlockId left) {
  flush();
  unit_.budget.spend(cost::state + cost::slot * state_.ids().size());
  const NodeId next(graph_.nodes.size());
  const Key key = keyAt(id, left);
  const NodeId earlier = copies_.try_emplace(key.words, next).first->second;
  if (earlier != next)
    attach(earlier);
  return earlier != next;
}

void Search::flush() {
  if (const std::optional<Node> computation = pending_.finish())
    add(*computation);
}

void Search::append(Node node) {
  flush();
  node.kind == Action::Merge ? pending_.discard() : pending_.attachProbes(node);
  add(node);
}

void Search::add(Node node) {
  unit_.budget.spend(cost::action);
  node.shared |= copying_ > 0 || hasLoops_;
  if (node.callsPart()) {
    depth_ = 0;
    openIf_ = {};
  }
  const bool goesOn =
      node.callsPart() || (Action::kinds[node.kind].successor == Action::Next && !node.tail);
  if (goesOn)
    node.links = graph_.links.extend(1);
  path_.push_back(graph_.nodes.add(node));
  attach(path_.back());
  if (goesOn)
    open_ = node.links[0];
}

void Search::fork(Node node, const std::vector<Link> &arms) {
  if (node.kind != Action::If && isTooDeep())
    throw PastLimit{fmt::format("{} cases on one path", limits::nesting)};
  unit_.budget.spend(cost::arm * arms.size());
  assert(node.forks());
  node.links = graph_.links.append(arms);
  node.shared = isCopying() || ast_.steps[node.step].kind != Step::Case;
  append(node);
  body_.cutShort |= node.illTyped;
  copying_ += node.shared ? 1 : 0;
  forks_.push_back({path_.back(), 0, state_.mark(), path_.size(),
                    depth_ + (node.kind != Action::If ? 1 : 0), openIf_});
}

void Search::enterIf(ast::BlockId block) {
  Id<OpenIf> &id = ifIds_[pairKey(block, openIf_)];
  openIf_ = id ? id : id = ifs_.add({block, openIf_});
}

ast::BlockId Search::leaveIf(StepId next) {
  if (!openIf_ || ast_.stepsWithin(ast_.blocks[ifs_[openIf_].block].owner).contains(next))
    return {};
  return ifs_[std::exchange(openIf_, ifs_[openIf_].outer)].block;
}

void Search::decide(StepId id, uint64_t outcome) {
  if (state_.read.empty())
    return;
  unit_.budget.spend(cost::decision + cost::step * state_.read.size());
  graph_.decisions.add({id, outcome, state_.read});
}

/// A channel that is bound inside an open `if` keeps its way from the Merge of that `if`.
Id<OpenIf> Search::innermostIfAround(StepId step) const {
  Id<OpenIf> id = openIf_;
  while (id && !ast_.stepsWithin(ast_.blocks[ifs_[id].block].owner).contains(step))
    id = ifs_[id].outer;
  return id;
}

/// All that the rest of the body depends on.
Key Search::keyAt(StepId id, ast::BlockId left) {
  Key key;
  key.words.reserve(4 * state_.ids().size());
  key << id << left << openIf_;
  for (const SlotId slotId : state_.ids()) {
    const Slot &slot = state_[slotId];
    const bool holdsValue = slot.isValue() && slot.kind != Slot::Boxed;
    const bool live = slot.kind == Slot::Counter || slot.kind == Slot::Released ||
                      (holdsValue && body_.isLive(state_, slotId, id));
    // Dead data still makes what is assigned to it data.
    const bool unusable =
        slot.kind == Slot::LeftBehind ||
        (!live && (slot.kind == Slot::Plain ||
                   (slot.kind == Slot::Data && (left || !body_.localIn(slotId)))));
    // There may be more members by the next time.
    if (body_.isMember(slotId) && (unusable || slot.kind == Slot::Unbound))
      continue;
    if (body_.isMember(slotId))
      key << slotId;
    key << uint32_t{unusable ? Slot::Unbound : slot.kind};
    if (slot.isCell())
      key << program_.enums[slot.members].canonical;
    else if (slot.kind == Slot::Channel || slot.kind == Slot::Released)
      key << (slot.type ? unit_.facts.types->classOf(slot.type) : TypeClass());
    if (slot.isOpen())
      key << innermostIfAround(slot.since);
    if (live)
      key << slot.value << slot.sort;
  }
  return key;
}

void Search::attach(NodeId node) {
  assert(!graph_.links[open_].to && "a link is made once");
  graph_.links[open_].to = node;
  graph_.links[open_].decisions = graph_.decisions.since(firstDecision_);
  firstDecision_ = graph_.decisions.size();
}

} // namespace sintegrity::expand
