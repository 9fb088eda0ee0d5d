#include "trail.h"

#include "sintegrity/kernel/taint_walk.h"

namespace sintegrity {
namespace {

/// The taint of a register is the shortest known way to it from one source, if there is any.
class Trails {
public:
  /// The last hop of a way.
  struct Link {
    Id<Link> before;
    Hop hop;
    uint32_t length = 0;
  };
  using Taint = Id<Link>;

  Trails(const Registers &registers, RegisterId source) : registers_(registers), source_(source) {}

  Taint entry(RegisterId id) const { return id == source_ ? start : Taint(); }
  Taint join(Taint a, Taint b) const {
    return !b || (a && links_[a].length <= links_[b].length) ? a : b;
  }
  static bool grows(Taint a, Taint b) { return !a && b; }
  static void spend(uint64_t /*work*/) {}

  Taint through(Taint trail, const Instruction &at) {
    constexpr uint32_t longest = 24;
    const bool tests = at.description().effect == Instruction::Steers;
    const Span span = tests ? at.span : at.assignment;
    if (!source_ && !tests && !span.empty())
      trail = start;
    if (!trail || span.empty())
      return trail;
    // A loop goes through one place many times, and that is told once.
    for (Taint earlier = trail; earlier != start; earlier = links_[earlier].before)
      if (links_[earlier].hop.span == span)
        return earlier;
    const Hop hop{span, tests ? Name() : registers_[at.target].name, tests};
    return links_[trail].length == longest ? trail
                                           : links_.add({trail, hop, links_[trail].length + 1});
  }

  std::vector<Hop> hops(Taint trail) const {
    std::vector<Hop> way(trail ? links_[trail].length : 0);
    for (size_t i = way.size(); i-- > 0; trail = links_[trail].before)
      way[i] = links_[trail].hop;
    return way;
  }

private:
  static constexpr Taint start{0};

  const Registers &registers_;
  RegisterId source_;
  Table<Taint, Link> links_{1};
};

} // namespace

std::vector<Hop> trailThrough(std::span<const Instruction> code, const Registers &registers,
                              RegisterId from, RegisterId to) {
  Trails trails(registers, from);
  TaintWalk walk(code, registers, trails);
  walk.run([](uint32_t) {});
  return trails.hops(walk.taintOf(to));
}

} // namespace sintegrity
