// Partition refinement for partial transition functions, after Valmari and Lehtinen (STACS 2008).
#include "sintegrity/kernel/minimize.h"

#include <algorithm>
#include <numeric>
#include <span>

namespace sintegrity {
namespace {

/// Disjoint sets of 0..n that can be split by marking members.
class Partition {
public:
  /// Starts with one set for each distinct key.
  explicit Partition(const std::vector<uint32_t> &keys)
      : members_(keys.size()), position_(keys.size()), setOf_(keys.size()) {
    std::iota(members_.begin(), members_.end(), 0);
    std::stable_sort(members_.begin(), members_.end(),
                     [&](uint32_t a, uint32_t b) { return keys[a] < keys[b]; });
    for (uint32_t i = 0; i < members_.size(); ++i) {
      if (i == 0 || keys[members_[i]] != keys[members_[i - 1]])
        sets_.push_back({i, i, i});
      ++sets_.back().end;
      position_[members_[i]] = i;
      setOf_[members_[i]] = sets_.size() - 1;
    }
  }

  size_t size() const { return sets_.size(); }
  const std::vector<uint32_t> &numbering() const { return setOf_; }
  std::span<const uint32_t> operator[](size_t set) const {
    return std::span(members_).subspan(sets_[set].begin, sets_[set].end - sets_[set].begin);
  }

  void mark(uint32_t member) {
    Set &set = sets_[setOf_[member]];
    if (set.unmarked == set.begin)
      touched_.push_back(setOf_[member]);
    const uint32_t displaced = members_[set.unmarked++];
    std::swap(members_[position_[member]], members_[position_[displaced]]);
    std::swap(position_[member], position_[displaced]);
  }

  /// Parts the marked from the unmarked. The smaller half is the new set: hence the log factor.
  void split() {
    for (const uint32_t index : touched_) {
      const auto [begin, middle, end] = sets_[index];
      Set larger{begin, begin, middle};
      Set smaller{middle, middle, end};
      if (middle - begin < end - middle)
        std::swap(larger, smaller);
      sets_[index] = larger;
      if (middle == end)
        continue;
      sets_.push_back(smaller);
      for (const uint32_t member : (*this)[sets_.size() - 1])
        setOf_[member] = sets_.size() - 1;
    }
    touched_.clear();
  }

private:
  struct Set {
    uint32_t begin;
    uint32_t unmarked;
    uint32_t end;
  };
  std::vector<Set> sets_;
  std::vector<uint32_t> members_;
  std::vector<uint32_t> position_;
  std::vector<uint32_t> setOf_;
  std::vector<uint32_t> touched_;
};

} // namespace

std::vector<uint32_t> minimize(const std::vector<uint32_t> &kinds, const std::vector<Edge> &edges) {
  constexpr uint32_t none = UINT32_MAX;
  std::vector<uint32_t> symbols;
  std::vector<uint32_t> firstInto(kinds.size(), none);
  std::vector<uint32_t> nextInto;
  for (const Edge &edge : edges) {
    nextInto.push_back(firstInto[edge.to]);
    firstInto[edge.to] = symbols.size();
    symbols.push_back(edge.symbol);
  }

  // Alike edges split the nodes that they leave; alike nodes split the edges that enter them.
  Partition nodes(kinds);
  Partition bundles(symbols);
  for (size_t bundle = 0, block = 1; bundle < bundles.size(); ++bundle) {
    for (const uint32_t edge : bundles[bundle])
      nodes.mark(edges[edge].from);
    nodes.split();
    for (; block < nodes.size(); ++block) {
      for (const uint32_t node : nodes[block])
        for (uint32_t edge = firstInto[node]; edge != none; edge = nextInto[edge])
          bundles.mark(edge);
      bundles.split();
    }
  }
  return nodes.numbering();
}

} // namespace sintegrity
