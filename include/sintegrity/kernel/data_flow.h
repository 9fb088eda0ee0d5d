// The levels of data. These rules are ours, and not the paper's: docs/language.md has their table.
#pragma once

#include "sintegrity/kernel/judgments.h"

namespace sintegrity {

/// The label as which a receive counts. The arrival of data tells only what its pace does: ⟨e,e⟩.
template <class Label> Label heardOn(const Action &receive, Label channel) {
  return receive.kind == Action::Input ? Label{channel.integrity, channel.integrity} : channel;
}

/// Gives the data parameters of a process their levels. Whether all are known.
bool enterData(Flow &flow, const Securities &securities, ProcId id);

/// Gives the data that an action binds its levels, and raises `running` by the condition of an
/// `if`.
bool followData(Flow &flow, Entailment &theory, ActionId id, Grade &running);

} // namespace sintegrity
