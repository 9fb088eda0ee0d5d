#pragma once

#include "graph.h"

#include <set>
#include <unordered_set>

namespace sintegrity::expand {

/// Chooses which branches of a case the rules judge. One of each shape decides the verdict. Another
/// is kept if it has a written step that no kept branch has at the same place, so that each step
/// gets its own errors.
class BranchChoice {
public:
  /// A path through the tree that has just one branch of each shape.
  using Place = Id<struct PlaceTag>;

  static constexpr size_t keepAll = SIZE_MAX;
  /// The further branches may have `allowance` actions in all.
  BranchChoice(const Graph &graph, size_t allowance)
      : graph_(graph), allowance_(allowance), visitsLeft_(4 * graph.nodes.size() + 100'000) {}

  struct Kept {
    LinkId link;
    /// How many labels it stands for.
    uint32_t labels;
    Place place;
  };
  /// `place` is none until a case on the path has had branches of one shape.
  std::vector<Kept> choose(const Node &caseNode, Place place);
  void recordAction(const Node &node, Place place, ActionId action);
  /// Gives each written step that has no action the one that is judged in its place.
  void addStandIns(std::map<ast::StepId, ActionId> &standIns) const;

private:
  Place placeAfter(Place place, LinkId link);
  bool hasNewStep(LinkId link, Place place);
  bool markBranches(const Node &caseNode, Place place);

  const Graph &graph_;
  size_t allowance_;
  size_t visitsLeft_;
  uint32_t placeCount_ = 0;
  std::unordered_map<uint64_t, Place> places_;
  std::unordered_set<uint64_t> visited_;
  std::unordered_set<uint64_t> wanted_;
  /// A place and a shape are one action of that tree.
  std::set<std::pair<ast::StepId, uint64_t>> steps_;
  std::unordered_map<uint64_t, ActionId> actions_;
  std::set<ast::StepId> recorded_;
};

} // namespace sintegrity::expand
