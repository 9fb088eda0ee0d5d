#pragma once

#include "sintegrity/leaks/leaks.h"
#include "sintegrity/support/json.h"

namespace sintegrity {

/// What `leaks --format=json` prints.
Json toJson(const Findings &findings);

} // namespace sintegrity
