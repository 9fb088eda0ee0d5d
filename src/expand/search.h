#pragma once

#include "walk.h"

namespace sintegrity::expand {

/// The search over all copies of a body, which grows its graph. It goes depth first, with a stack
/// of its own, since a path may be longer than the machine's allows. A copy that meets the state of
/// an earlier one joins it.
class Search : Walk {
public:
  /// A case whose arms are being walked.
  struct Fork {
    NodeId node;
    size_t nextArm;
    size_t trail;
    size_t unsealed;
    size_t depth;
  };

  explicit Search(const Walk &walk) : Walk(walk) {}

  const std::vector<Fork> &forks() const { return forks_; }
  /// The link that the next node will hang on. At the start of an arm, it has the arm's label.
  const Link &arm() const { return graph.links[open_]; }
  bool isCopying() const { return proc.sugared || copying_ > 0; }
  bool isTooDeep() const { return depth_ == limits::nesting; }

  /// Seals the line that has just stopped, and starts the next. False when the walk is over.
  bool nextArm();
  /// Whether an earlier copy was in this state before this step; if so, the line leads to its node.
  /// To look costs a pass over the slots, so where there are many, only some steps do.
  bool joinsEarlierCopy(StepId id, bool always = false);
  void append(Node node);
  void fork(Node node, const std::vector<Link> &arms);
  void decide(StepId id, uint64_t outcome);

private:
  Key keyAt(StepId id);
  void attach(NodeId node);

  std::vector<Fork> forks_;
  /// How many of those copy steps.
  size_t copying_ = 0;
  /// The cases on this path since the last `regrade`.
  size_t depth_ = 0;
  /// The nodes on this path.
  std::vector<NodeId> unsealed_;
  /// The link that leads to the next node, and the first decision on it.
  LinkId open_ = Graph::entry;
  uint32_t firstDecision_ = 0;
  std::unordered_map<std::u32string, NodeId> copies_;
};

} // namespace sintegrity::expand
