// The calls of the page that run the program.
#pragma once

#include "sintegrity/support/json.h"

namespace sintegrity::playground {

inline constexpr size_t longestView = size_t{1} << 20U;

Json ran(std::string text, const Json &request);
Json searched(std::string text, const Json &request);

/// What the releases give away, with a picture.
Json revealed(std::string text, const Json &request);

} // namespace sintegrity::playground
