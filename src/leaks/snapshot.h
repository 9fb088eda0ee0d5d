#pragma once

#include "sintegrity/runtime/configuration.h"

namespace sintegrity {

/// All that decides which messages a configuration will send, in a form that does not depend on
/// where in its pools things lie. Levels decide no message, so they are left out, and so are the
/// counts that name channels yet to travel.
std::u32string snapshot(const Configuration &configuration);

} // namespace sintegrity
