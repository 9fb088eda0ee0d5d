#include "sintegrity/kernel/forest.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// Groups of nodes that reach one another, each led by one of them.
struct Components {
  std::vector<uint32_t> leaders;
  /// Each group comes before those that it reaches, and each leader before its group.
  std::vector<uint32_t> order;
};

/// Tarjan's algorithm.
Components findComponents(const Forest::Graph &successors) {
  struct Visit {
    uint32_t node;
    uint32_t lowest;
    size_t next;
  };
  constexpr uint32_t placed = UINT32_MAX;
  Components found{std::vector<uint32_t>(successors.size()), {}};
  std::vector<uint32_t> numbers(successors.size());
  std::vector<Visit> path;
  std::vector<uint32_t> unplaced;
  uint32_t clock = 0;
  const auto enter = [&](uint32_t node) {
    if (numbers[node] != 0)
      return;
    path.push_back({node, numbers[node] = ++clock, 0});
    unplaced.push_back(node);
  };
  for (uint32_t root = 0; root < successors.size(); ++root)
    for (enter(root); !path.empty();) {
      const auto [node, lowest, next] = path.back();
      if (next < successors[node].size()) {
        const uint32_t successor = successors[node][path.back().next++];
        if (numbers[successor] != 0)
          path.back().lowest = std::min(lowest, numbers[successor]);
        enter(successor);
        continue;
      }
      path.pop_back();
      if (lowest < numbers[node]) {
        path.back().lowest = std::min(path.back().lowest, lowest);
        continue;
      }
      for (; numbers[node] != placed; unplaced.pop_back()) {
        numbers[unplaced.back()] = placed;
        found.leaders[unplaced.back()] = node;
        found.order.push_back(unplaced.back());
      }
    }
  std::reverse(found.order.begin(), found.order.end());
  return found;
}

} // namespace

/// Each component hangs under its deepest predecessor, so a shortcut never breaks a chain.
Forest::Forest(const Graph &successors) : subtrees_(successors.size()) {
  const Components components = findComponents(successors);
  const std::vector<uint32_t> &leaders = components.leaders;
  struct TreeNode {
    size_t parent;
    uint32_t depth = 0;
    uint32_t size = 0;
    uint32_t nextFree = 0;
  };
  const size_t root = successors.size();
  std::vector<TreeNode> tree(root + 1, {root});
  for (const uint32_t node : components.order)
    for (const uint32_t successor : successors[node]) {
      const TreeNode &above = tree[leaders[node]];
      if (TreeNode &below = tree[leaders[successor]];
          &below != &above && below.depth <= above.depth)
        below = {leaders[node], above.depth + 1};
    }
  for (auto node = components.order.rbegin(); node != components.order.rend(); ++node)
    if (leaders[*node] == *node)
      tree[tree[*node].parent].size += ++tree[*node].size;
  for (const uint32_t node : components.order) {
    if (TreeNode &own = tree[node]; leaders[node] == node) {
      uint32_t &free = tree[own.parent].nextFree;
      subtrees_[node] = {free, free + own.size - 1};
      own.nextFree = free + 1;
      free += own.size;
    }
    subtrees_[node] = subtrees_[leaders[node]];
  }
}

} // namespace sintegrity
