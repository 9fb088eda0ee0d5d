#pragma once

#include "problem.h"

namespace sintegrity::verify {

/// Looks for a view that is likelier under the secrets of one run than under those of the other. If
/// it finds one, that run comes first, with noise that gives the view, and the other run has the
/// same noise and another view.
bool findTellingNoise(Terms &terms, Meter &solving, const Problem &problem, Pair &pair);

} // namespace sintegrity::verify
