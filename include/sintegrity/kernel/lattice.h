#pragma once

#include "sintegrity/core/core.h"

#include <optional>

namespace sintegrity {

/// The order of the levels, and their joins, by table.
class Lattice {
public:
  /// Each level's ancestors, which all have smaller ids.
  explicit Lattice(Table<LevelId, std::vector<LevelId>> ancestors);

  /// The first two levels without a least upper bound. If there are any, `join` is unusable.
  const std::optional<std::pair<LevelId, LevelId>> &missingJoin() const { return missingJoin_; }
  std::vector<LevelId> minimalUpperBounds(LevelId a, LevelId b) const;

  IdRange<LevelId> levels() const { return covers_.ids(); }
  static LevelId top() { return LevelId(0); }
  /// Those with none below them. If there is just one, it is the bottom.
  std::vector<LevelId> minimalLevels() const;
  bool below(LevelId a, LevelId b) const {
    return (above_[a.index * words_ + b.index / 64] >> b.index % 64 & 1U) != 0;
  }
  LevelId join(LevelId a, LevelId b) const {
    return LevelId(joins_[size_t{a.index} * covers_.size() + b.index]);
  }
  /// Joins `level` into a sum that starts as none, since a lattice need have no bottom.
  void joinInto(LevelId &sum, LevelId level) const { sum = sum ? join(sum, level) : level; }
  /// None if no level is below both.
  LevelId meet(LevelId a, LevelId b) const;
  /// The levels directly above: the edges of the Hasse diagram.
  const std::vector<LevelId> &covers(LevelId level) const { return covers_[level]; }

private:
  void addToOrder(LevelId level);
  void addJoins(LevelId level);

  Table<LevelId, std::vector<LevelId>> covers_;
  size_t words_;
  std::vector<uint64_t> above_;
  std::vector<uint16_t> joins_;
  std::optional<std::pair<LevelId, LevelId>> missingJoin_;
};

} // namespace sintegrity
