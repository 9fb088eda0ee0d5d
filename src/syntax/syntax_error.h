#pragma once

#include "parser.h"
#include "sintegrity/support/diagnostics.h"

namespace sintegrity {

/// Says, in the language's words, why the parser could not go on at the current token.
void reportSyntaxError(const Source &source, TokenWindow &tokens, Parser &parser,
                       Diagnostics &diagnostics);

} // namespace sintegrity
