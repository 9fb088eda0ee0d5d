#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace sintegrity {

/// Union-find over the numbers below a size, each of which starts in a set of its own.
class DisjointSets {
public:
  explicit DisjointSets(size_t size) : parents_(size) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  uint32_t root(uint32_t member) {
    while (parents_[member] != member)
      member = parents_[member] = parents_[parents_[member]];
    return member;
  }
  /// The root of `b` becomes that of both. False if they were in one set already.
  bool unite(uint32_t a, uint32_t b) {
    const uint32_t first = root(a);
    return (parents_[first] = root(b)) != first;
  }

private:
  std::vector<uint32_t> parents_;
};

} // namespace sintegrity
