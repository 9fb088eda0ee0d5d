#pragma once

#include "sintegrity/support/diagnostics.h"
#include "tokens.h"

namespace sintegrity {

/// Reports a syntax error that is a habit of another language, with its repair. False if it is
/// none.
bool reportHabit(const Source &source, TokenWindow &tokens, Diagnostics &diagnostics);

} // namespace sintegrity
