#pragma once

#include "sintegrity/support/diagnostics.h"

namespace sintegrity {

/// A diagnostic for a terminal: `FILE:LINE:COLUMN: error: `, excerpts, notes, help and fixes.
std::string renderText(const Source &source, const Diagnostic &diagnostic, bool colour);

} // namespace sintegrity
