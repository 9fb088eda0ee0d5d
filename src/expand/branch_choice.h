#pragma once

#include "graph.h"

#include <set>
#include <unordered_set>

namespace sintegrity::expand {

/// Chooses which branches of a case the rules judge. One of each shape decides the verdict. Another
/// is kept if it has a written step that no kept branch has on the same path, so that each step
/// gets its own errors.
class BranchChoice {
public:
  /// A path through the tree that has just one branch of each shape.
  using Path = Id<struct PathTag>;

  static constexpr size_t keepAll = SIZE_MAX;
  /// Branches beyond the first of each shape may have `allowance` actions in all.
  BranchChoice(const Graph &graph, size_t allowance)
      : graph_(graph), allowance_(allowance), visitsLeft_(4 * graph.nodes.size() + 100'000) {}

  struct Kept {
    LinkId link;
    /// How many labels it stands for.
    uint32_t labels;
    Path path;
  };
  /// `path` is none until a case on the path has had branches of one shape.
  std::vector<Kept> choose(const Node &caseNode, Path path);
  void recordAction(const Node &node, Path path, ActionId action);
  /// Gives each written step that has no action the one that is judged in its place.
  void addRepresentatives(std::map<ast::StepId, ActionId> &representatives) const;

private:
  Path pathAfter(Path path, LinkId link);
  bool hasNewStep(LinkId link, Path path);
  bool markBranches(const Node &caseNode, Path path);

  const Graph &graph_;
  size_t allowance_;
  size_t visitsLeft_;
  uint32_t pathCount_ = 0;
  std::unordered_map<uint64_t, Path> paths_;
  std::unordered_set<uint64_t> visited_;
  std::set<uint64_t> wanted_;
  /// Each written step, with the actions that stand for it: each is a path and a shape.
  std::set<std::pair<ast::StepId, uint64_t>> steps_;
  std::unordered_map<uint64_t, ActionId> actions_;
  std::set<ast::StepId> recorded_;
};

} // namespace sintegrity::expand
