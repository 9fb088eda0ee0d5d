#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace sintegrity {

/// A spanning forest of a directed graph, which tells in constant time that one node reaches
/// another along it. It knows every path of a chain, a tree or a cycle, and some of other graphs.
class Forest {
public:
  /// The successors of each node.
  using Graph = std::vector<std::vector<uint32_t>>;
  explicit Forest(const Graph &successors = {});

  bool reaches(size_t from, size_t to) const {
    return subtrees_[from].first <= subtrees_[to].first &&
           subtrees_[to].first <= subtrees_[from].last;
  }

private:
  /// The depth-first numbers under a node. Nodes that reach one another share them.
  struct Subtree {
    uint32_t first = 0;
    uint32_t last = 0;
  };
  std::vector<Subtree> subtrees_;
};

} // namespace sintegrity
