#pragma once

#include "sintegrity/runtime/executable.h"

namespace sintegrity::playground {

/// Why an accepted program does not yet do what a lesson's solution does. Empty if it does.
std::string shortfallOf(const Executable &program, const Executable &solution);

} // namespace sintegrity::playground
