#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace sintegrity {

/// A spanning forest of a directed graph, which tells in constant time that one node reaches
/// another along it. It knows every path of a chain or a tree, and some paths of any other graph.
class Forest {
public:
  explicit Forest(const std::vector<std::vector<uint32_t>> &successors = {});

  bool reaches(size_t from, size_t to) const {
    return entered_[from] <= entered_[to] && entered_[to] <= left_[from];
  }

private:
  /// The depth-first clock at each node's entry, from 1, and at its exit.
  std::vector<uint32_t> entered_;
  std::vector<uint32_t> left_;
};

} // namespace sintegrity
