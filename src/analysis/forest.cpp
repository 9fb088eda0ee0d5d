#include "sintegrity/analysis/forest.h"

#include <algorithm>
#include <numeric>

namespace sintegrity {

Forest::Forest(const std::vector<std::vector<uint32_t>> &successors)
    : entered_(successors.size()), left_(successors.size()) {
  // Trees that start at sources are the deepest.
  std::vector<bool> isSource(successors.size(), true);
  for (const std::vector<uint32_t> &nodes : successors)
    for (const uint32_t node : nodes)
      isSource[node] = false;
  std::vector<uint32_t> roots(successors.size());
  std::iota(roots.begin(), roots.end(), 0);
  std::stable_partition(roots.begin(), roots.end(), [&](uint32_t node) { return isSource[node]; });

  uint32_t clock = 0;
  std::vector<std::pair<uint32_t, size_t>> path;
  const auto enter = [&](uint32_t node) {
    if (entered_[node] != 0)
      return;
    entered_[node] = ++clock;
    path.emplace_back(node, 0);
  };
  for (const uint32_t root : roots)
    for (enter(root); !path.empty();) {
      auto &[node, next] = path.back();
      if (next < successors[node].size()) {
        enter(successors[node][next++]);
      } else {
        left_[node] = clock;
        path.pop_back();
      }
    }
}

} // namespace sintegrity
