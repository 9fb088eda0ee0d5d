#include "sintegrity/kernel/lattice.h"

#include <algorithm>
#include <set>
#include <utility>

namespace sintegrity {

Lattice::Lattice(Table<LevelId, std::vector<LevelId>> ancestors)
    : covers_(std::move(ancestors)), words_((covers_.size() + 63) / 64),
      above_(covers_.size() * words_), joins_(size_t{covers_.size()} * covers_.size()) {
  for (const LevelId level : levels())
    addToOrder(level);
  for (const LevelId level : levels())
    if (!missingJoin_)
      addJoins(level);
}

/// Lower ancestors come first, so one that they imply is seen to be redundant, and dropped.
void Lattice::addToOrder(LevelId level) {
  std::vector<LevelId> ancestors = std::exchange(covers_[level], {});
  std::sort(ancestors.rbegin(), ancestors.rend());
  uint64_t *row = &above_[level.index * words_];
  row[level.index / 64] |= uint64_t{1} << level.index % 64;
  for (const LevelId ancestor : ancestors) {
    if (below(level, ancestor))
      continue;
    covers_[level].push_back(ancestor);
    for (size_t word = 0; word < words_; ++word)
      row[word] |= above_[ancestor.index * words_ + word];
  }
  std::reverse(covers_[level].begin(), covers_[level].end());
}

/// Unless b ⊑ a, each upper bound of both is above a cover of a. So a ⊔ b is the least of the
/// covers' joins with b, which are known; and if one is least, it is the one defined last.
void Lattice::addJoins(LevelId level) {
  const size_t size = covers_.size();
  uint16_t *row = &joins_[level.index * size];
  for (const LevelId cover : covers_[level]) {
    const uint16_t *coverRow = &joins_[cover.index * size];
    for (size_t other = 0; other < size; ++other)
      row[other] = std::max(row[other], coverRow[other]);
  }
  for (const LevelId other : levels()) {
    const auto isAboveBest = [&](LevelId cover) {
      return below(LevelId(row[other.index]), join(cover, other));
    };
    if (below(other, level)) {
      row[other.index] = level.index;
    } else if (covers_[level].empty() ||
               !std::all_of(covers_[level].begin(), covers_[level].end(), isAboveBest)) {
      missingJoin_ = std::minmax(level, other);
      return;
    }
  }
}

std::vector<LevelId> Lattice::minimalUpperBounds(LevelId a, LevelId b) const {
  std::vector<LevelId> bounds;
  for (size_t i = covers_.size(); i-- > 0;) {
    const LevelId level(i);
    if (below(a, level) && below(b, level) &&
        std::none_of(bounds.begin(), bounds.end(), [&](LevelId low) { return below(low, level); }))
      bounds.push_back(level);
  }
  std::reverse(bounds.begin(), bounds.end());
  return bounds;
}

LevelId Lattice::meet(LevelId a, LevelId b) const {
  for (LevelId level = std::max(a, b); levels().contains(level); level = level.next())
    if (below(level, a) && below(level, b))
      return level;
  return {};
}

std::vector<LevelId> Lattice::minimalLevels() const {
  std::set<LevelId> covering;
  for (const LevelId level : levels())
    covering.insert(covers(level).begin(), covers(level).end());
  std::vector<LevelId> minimal;
  for (const LevelId level : levels())
    if (!covering.contains(level))
      minimal.push_back(level);
  return minimal;
}

} // namespace sintegrity
