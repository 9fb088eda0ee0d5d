#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// What is probably wrong with a send of data at `from` to where `to` can see it: its variable, its
/// channel, or an array that mixes levels. Empty if nothing stands out. It goes by the written
/// labels, since inference has failed.
std::string nameSuspect(const Unit &unit, ProcId proc, ActionId send, LevelId from, LevelId to);

} // namespace sintegrity
