// For a conflict that arises only because a message has the level of its channel.
#pragma once

#include "path_notes.h"

namespace sintegrity {

/// If a level for one message may part the secret from where it shows, says so and proposes it.
void adviseOnMessageLevel(Diagnostic &error, const Unit &unit, const infer::Conflict &conflict,
                          const PathTeller &teller);

} // namespace sintegrity
