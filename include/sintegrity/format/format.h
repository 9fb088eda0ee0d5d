#pragma once

#include "sintegrity/support/diagnostics.h"

#include <optional>

namespace sintegrity {

/// The text in the canonical layout, with its comments and its kind of line end. None if it has a
/// syntax error.
std::optional<std::string> format(const Source &source, Diagnostics &diagnostics);

} // namespace sintegrity
