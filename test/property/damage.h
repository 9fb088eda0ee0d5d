#pragma once

#include "sintegrity/analysis/unit.h"
#include "sintegrity/kernel/kernel.h"
#include "sintegrity/support/random.h"

namespace sintegrity {

/// Changes a core at random, as a fault of `expand` might, and puts it back when it goes. It leaves
/// the labels of the interface alone, since those are the policy.
class Damage {
public:
  Damage(Core &core, uint64_t seed);
  Damage(const Damage &) = delete;
  Damage &operator=(const Damage &) = delete;
  ~Damage();

  /// The kind of change. Empty if it found nothing to change.
  std::string description;

private:
  Core &core_;
  Core original_;
};

inline bool judgeAfresh(Unit &unit, std::optional<Invariant> waived = {}) {
  std::destroy_at(&unit.facts);
  std::construct_at(&unit.facts);
  unit.facts.waived = waived;
  return kernel::judge(unit.program, unit.facts);
}

} // namespace sintegrity
