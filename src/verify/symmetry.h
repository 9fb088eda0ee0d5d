#pragma once

#include "problem.h"

namespace sintegrity::verify {

/// A problem whose proof proves this one. Its view is the variables of this view, with each set of
/// secrets that the view cannot tell apart in sorted order. None if there is no such set.
std::optional<Problem> upToOrder(Terms &terms, Problem problem);

} // namespace sintegrity::verify
