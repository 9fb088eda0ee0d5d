// What is declassified counts as a visible input: two runs that release different values are no
// pair.
#pragma once

#include "sintegrity/runtime/run.h"

#include <array>

namespace sintegrity {

/// The channels that declassify to an observer something that it could not know otherwise.
std::vector<PortId> releasesTo(const Run &run, LevelId observer);

/// Whether two runs have released the same so far, as far as both go.
bool agreeSoFar(const std::array<Run, 2> &runs, LevelId observer);

/// Whether runs on these inputs provably do so for ever. The steps that it takes are added to
/// `spent`.
bool agreeForEver(const Executable &code, const std::array<Inputs, 2> &inputs, LevelId observer,
                  uint64_t effort, uint64_t &spent);

} // namespace sintegrity
