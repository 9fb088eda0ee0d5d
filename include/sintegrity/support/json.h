#pragma once

#include "sintegrity/support/diagnostics.h"

#include <nlohmann/json.hpp>

namespace sintegrity {

using Json = nlohmann::ordered_json;

/// JSON text that is safe on a terminal: ASCII only, with stray bytes replaced.
std::string serialize(const Json &value, int indent = -1);

/// A discarded value if the text is not JSON, or nests deeper than any request does.
/// In an object, half a surrogate pair is read as utf16.h says, and a stray byte as U+FFFD.
Json parseRequest(std::string_view text);

/// With `line`, `column`, `endLine` and `endColumn`, as an edit counts them.
Json withSpan(Json object, const Source &source, Span span);
Json renderJson(const Source &source, const Fix &fix);
/// One entry of `diagnostics` in `--format=json`.
Json renderJson(const Source &source, const Diagnostic &diagnostic);

} // namespace sintegrity
