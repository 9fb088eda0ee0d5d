#pragma once

#include "sintegrity/ir/program.h"

namespace sintegrity {

/// Decides which Merge of an `if` can be written once, after it. Any other is written out in its
/// block.
class MergeFinder {
public:
  explicit MergeFinder(const Program &program) : program_(program) {}

  /// Its action is none if no Merge can.
  Cursor following(Cursor fork);

private:
  using Key = std::pair<ActionId, LabelNodeId>;
  /// How many Jumps lead to each Merge.
  using Exits = std::map<Key, size_t>;

  const Exits &exitsFrom(Cursor start);
  Exits exitsOfBranches(Cursor fork);
  bool belongsTo(Key merge, Cursor fork) const;

  const Program &program_;
  std::map<Key, Exits> known_;
};

} // namespace sintegrity
