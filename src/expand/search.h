#pragma once

#include "computation.h"

namespace sintegrity::expand {

/// An `if` on data that a copy is inside, as a list from the innermost.
struct OpenIf {
  ast::BlockId block;
  Id<OpenIf> outer;
};

/// The search over all copies of a body, which grows its graph. It goes depth first, with a stack
/// of its own, since a path may be longer than the machine's allows. A copy that meets the state of
/// an earlier one joins it.
class Search {
  Unit &unit_;
  const ast::Program &ast_;
  Program &program_;
  const ast::Proc &proc_;
  Body &body_;
  Graph &graph_;
  SlotTable &state_;

public:
  /// A case or an `if` whose arms are being walked.
  struct Fork {
    NodeId node;
    size_t nextArm;
    size_t trail;
    size_t pathLength;
    size_t depth;
    Id<OpenIf> openIf;
  };

  Search(const Walk &walk, Computation &pending)
      : unit_(walk.unit), ast_(walk.unit.ast), program_(walk.unit.program), proc_(walk.body.proc),
        body_(walk.body), graph_(walk.graph), state_(walk.state), pending_(pending) {}

  const std::vector<Fork> &forks() const { return forks_; }
  /// The link that the next node will hang on. At the start of an arm, it has the arm's label.
  const Link &arm() const { return graph_.links[open_]; }
  bool isCopying() const { return proc_.sugared || copying_ > 0 || hasLoops_; }
  bool isTooDeep() const { return depth_ == limits::nesting; }

  /// Starts the next line, as one has stopped. False when the walk is over, and the graph sealed.
  bool nextArm();
  /// Whether an earlier copy was in this state before this step; if so, the line leads to its node.
  /// To look costs a pass over the slots, so where there are many, only some steps do.
  bool joinsEarlierCopy(StepId id, bool always = false);
  void append(Node node);
  void fork(Node node, const std::vector<Link> &arms);
  void decide(StepId id, uint64_t outcome);

  /// From here on, a copy may come back to a state on its own path.
  void allowLoops() { hasLoops_ = true; }

  /// The steps inside the `if` whose `block` has a condition on data are under it, until they leave
  /// it.
  void enterIf(ast::BlockId block);
  bool isUnderIf() const { return bool(openIf_); }
  /// Leaves the innermost such `if`, unless it holds the step. Gives its block, or none.
  ast::BlockId leaveIf(StepId next);
  /// As `joinsEarlierCopy`, for the ways that leave an `if`. They may differ in what is dead.
  bool joinsEarlierWay(StepId next, ast::BlockId left);

private:
  Id<OpenIf> innermostIfAround(StepId step) const;
  Key keyAt(StepId id, ast::BlockId left);
  bool joins(StepId id, ast::BlockId left);
  void flush();
  void add(Node node);
  void attach(NodeId node);

  /// The pure steps since the last action.
  Computation &pending_;
  std::vector<Fork> forks_;
  bool hasLoops_ = false;
  Table<Id<OpenIf>, OpenIf> ifs_;
  std::unordered_map<uint64_t, Id<OpenIf>> ifIds_;
  Id<OpenIf> openIf_;
  /// How many of the open forks copy the steps that follow them.
  size_t copying_ = 0;
  /// The cases on this path since the last `regrade`.
  size_t depth_ = 0;
  /// The nodes on this path.
  std::vector<NodeId> path_;
  /// The nodes that are done, each after its successors.
  std::vector<NodeId> finished_;
  /// The link that leads to the next node, and the first decision on it.
  LinkId open_ = Graph::entry;
  uint32_t firstDecision_ = 0;
  std::unordered_map<std::u32string, NodeId> copies_;
};

} // namespace sintegrity::expand
