#include "sintegrity/analysis/forest.h"

#include <algorithm>
#include <numeric>

namespace sintegrity {
namespace {

/// All nodes, sources first: trees that start there are the deepest.
std::vector<uint32_t> roots(const Forest::Graph &successors) {
  std::vector<bool> isSource(successors.size(), true);
  for (const std::vector<uint32_t> &nodes : successors)
    for (const uint32_t node : nodes)
      isSource[node] = false;
  std::vector<uint32_t> nodes(successors.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  std::stable_partition(nodes.begin(), nodes.end(), [&](uint32_t node) { return isSource[node]; });
  return nodes;
}

} // namespace

/// Tarjan's search for strongly connected components.
Forest::Forest(const Graph &successors) : subtrees_(successors.size()) {
  struct Visit {
    uint32_t node;
    uint32_t lowest;
    size_t next;
  };
  std::vector<Visit> path;
  std::vector<uint32_t> unplaced;
  uint32_t clock = 0;
  const auto enter = [&](uint32_t node) {
    if (subtrees_[node].first != 0)
      return;
    path.push_back({node, subtrees_[node].first = ++clock, 0});
    unplaced.push_back(node);
  };
  for (const uint32_t root : roots(successors))
    for (enter(root); !path.empty();) {
      const auto [node, lowest, next] = path.back();
      if (next < successors[node].size()) {
        const uint32_t successor = successors[node][path.back().next++];
        if (subtrees_[successor].first != 0 && subtrees_[successor].last == 0)
          path.back().lowest = std::min(lowest, subtrees_[successor].first);
        enter(successor);
        continue;
      }
      path.pop_back();
      if (lowest < subtrees_[node].first)
        path.back().lowest = std::min(path.back().lowest, lowest);
      else
        for (; subtrees_[node].last == 0; unplaced.pop_back())
          subtrees_[unplaced.back()] = {lowest, clock};
    }
}

} // namespace sintegrity
