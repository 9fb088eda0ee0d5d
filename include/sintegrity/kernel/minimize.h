#pragma once

#include <cstdint>
#include <vector>

namespace sintegrity {

struct Edge {
  uint32_t from;
  uint32_t symbol;
  uint32_t to;
};

/// Numbers the nodes of a graph so that two get one number exactly when they unfold to the same
/// tree. No node has two edges with one symbol. Takes O(edges × log nodes).
std::vector<uint32_t> minimize(const std::vector<uint32_t> &kinds, const std::vector<Edge> &edges);

} // namespace sintegrity
