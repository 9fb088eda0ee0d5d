// The answers to requests. Each takes the request's `params`, and gives its `result`.
#pragma once

#include "document.h"

namespace sintegrity::lsp {

Json diagnostics(const Document &document);
Json codeActions(const Document &document, const Json &params);
Json formatting(const Document &document, const Json &params);

Json definition(const Document &document, const Json &params);
Json references(const Document &document, const Json &params);
Json prepareRename(const Document &document, const Json &params);
Json rename(const Document &document, const Json &params);
Json documentSymbols(const Document &document, const Json &params);

Json hover(const Document &document, const Json &params);
Json inlayHints(const Document &document, const Json &params);
Json completion(const Document &document, const Json &params);

} // namespace sintegrity::lsp
