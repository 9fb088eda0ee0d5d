#pragma once

#include "sintegrity/support/diagnostics.h"

namespace sintegrity {

/// Names a character that is in no token and, if it looks like one that is, offers that.
void reportStrayCharacter(const Source &source, Span span, Diagnostics &diagnostics);

/// Warns of each line with a bidirectional control character, in a comment too.
void warnOfBidiControls(const Source &source, Diagnostics &diagnostics);

} // namespace sintegrity
