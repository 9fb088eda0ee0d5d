// The premise that our rules for data add to Sync-Spawn.
#pragma once

#include "sintegrity/kernel/entailment.h"

namespace sintegrity::kernel {

/// Two calls' data arguments match if they are the same variable, or if `d ⊑` the parameter's
/// level.
inline bool dataArgumentsMatch(const Core &core, Securities &securities, Entailment &theory,
                               Security secret, const Action &left, const Action &right) {
  const std::vector<DataParameter> &parameters = core.callee(left).data;
  for (size_t i = 0; i < parameters.size(); ++i) {
    if (core.operandsOf(left)[i].id != core.operandsOf(right)[i].id &&
        !theory.below(secret,
                      securities.under(core.calls[left.call], parameters[i].label.confidentiality)))
      return false;
  }
  return true;
}

} // namespace sintegrity::kernel
