#include "merge_finder.h"

namespace sintegrity {

bool MergeFinder::belongsTo(Key merge, Cursor fork) const {
  return program_.forkOf(merge.first) == fork.action;
}

MergeFinder::Exits MergeFinder::exitsOfBranches(Cursor fork) {
  Exits all;
  for (const Arm &arm : program_.armsAt(fork))
    for (const auto &[merge, count] : exitsFrom(arm.next))
      all[merge] += count;
  return all;
}

/// The Merges of enclosing `if`s that the paths from here come to.
const MergeFinder::Exits &MergeFinder::exitsFrom(Cursor start) {
  const auto [entry, isNew] = known_.try_emplace({start.action, start.node});
  Exits &exits = entry->second;
  for (Cursor at = start; isNew && at.action;) {
    const Action &action = program_.actions[at.action];
    if (action.continues()) {
      at = program_.after(at);
      continue;
    }
    const Cursor fork = std::exchange(at, {});
    if (action.kind == Action::Jump)
      ++exits[{program_.next(fork.action), fork.node}];
    for (const auto &[merge, count] : action.forks() ? exitsOfBranches(fork) : Exits()) {
      if (!belongsTo(merge, fork))
        exits[merge] += count;
      else if (!at.action)
        at = {merge.first, merge.second};
      else
        for (const auto &[further, times] : exitsFrom({merge.first, merge.second}))
          exits[further] += times;
    }
  }
  return exits;
}

/// All ways that run off the end of a block come to what is written after it.
Cursor MergeFinder::following(Cursor fork) {
  const Exits exits = exitsOfBranches(fork);
  if (exits.empty() ||
      !std::ranges::all_of(exits, [&](const auto &each) { return belongsTo(each.first, fork); }))
    return {};
  std::vector<Key> leaving;
  for (const auto &[merge, count] : exits)
    if (exits.size() > 1 && !exitsFrom({merge.first, merge.second}).empty())
      leaving.push_back(merge);
  if (leaving.size() > 1)
    return {};
  const Key best =
      leaving.empty()
          ? std::max_element(exits.rbegin(), exits.rend(),
                             [](const auto &a, const auto &b) { return a.second < b.second; })
                ->first
          : leaving[0];
  return {best.first, best.second};
}

} // namespace sintegrity
