#pragma once

#include "sintegrity/support/diagnostics.h"

namespace sintegrity {

/// The notes and helps that earlier diagnostics of a code have given, so that each is said once.
using AlreadySaid = std::set<std::tuple<const Code *, uint32_t, std::string>>;

/// A diagnostic for a terminal: `FILE:LINE:COLUMN: error: `, excerpts, notes, help and fixes.
std::string renderText(const Source &source, const Diagnostic &diagnostic, bool colour,
                       AlreadySaid *said = nullptr);

} // namespace sintegrity
