#include "sintegrity/values/dependencies.h"

namespace sintegrity {
namespace {

constexpr uint64_t costOfDependency = 5;
/// A trail that is this long takes no further hop.
constexpr uint32_t longestTrail = 24;

} // namespace

Reads Dependencies::unite(Reads a, Reads b) {
  if (a.empty() || b.empty() || (a.first == b.first && a.last == b.last))
    return a.empty() ? b : a;
  budget_.spend(costOfDependency * (a.size() + b.size()));
  const uint32_t first = all_.size();
  while (!a.empty() || !b.empty()) {
    const Dependency left = all_[(a.empty() ? b : a)[0]];
    const Dependency right = all_[(b.empty() ? a : b)[0]];
    const bool takesLeft = left.variable == right.variable
                               ? lengthOf(left.trail) <= lengthOf(right.trail)
                               : left.variable < right.variable;
    const Dependency next = takesLeft ? left : right;
    a.first += !a.empty() && left.variable == next.variable ? 1 : 0;
    b.first += !b.empty() && right.variable == next.variable ? 1 : 0;
    all_.add(next);
  }
  return all_.since(first);
}

Reads Dependencies::through(Reads reads, const Hop &hop) {
  budget_.spend(3 * costOfDependency * reads.size());
  const uint32_t first = all_.size();
  for (const Id<Dependency> id : reads) {
    Dependency each = all_[id];
    // A loop goes through one place many times, and that is told once.
    TrailId same = each.trail;
    while (same && trails_[same].hop.span != hop.span)
      same = trails_[same].before;
    if (same)
      each.trail = same;
    else if (lengthOf(each.trail) < longestTrail)
      each.trail = trails_.add({each.trail, hop, lengthOf(each.trail) + 1});
    all_.add(each);
  }
  return all_.since(first);
}

std::vector<Hop> Dependencies::hops(TrailId trail) const {
  std::vector<Hop> way(lengthOf(trail));
  for (; trail; trail = trails_[trail].before)
    way[trails_[trail].length - 1] = trails_[trail].hop;
  return way;
}

} // namespace sintegrity
