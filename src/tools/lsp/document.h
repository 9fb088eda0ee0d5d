#pragma once

#include "sintegrity/ide/document.h"
#include "sintegrity/support/json.h"

namespace sintegrity::lsp {

/// A request that fails, with the protocol's code for why.
struct RequestError {
  enum Code : int {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    NotInitialized = -32002,
    RequestFailed = -32803,
  };
  Code code;
  std::string message;
};

/// An open file, in the protocol's terms.
class Document : public ide::Document {
public:
  Document(const std::string &uri, std::u16string units);
  /// After the `contentChanges` of a `didChange`.
  Document changed(const Json &changes) const;
  /// Whether the source is all that the editor holds, with no half of a surrogate pair replaced.
  bool isExact() const;

  /// Positions count UTF-16 units.
  Json position(uint32_t offset) const;
  Json range(Span span) const {
    return {{"start", position(span.begin)}, {"end", position(span.end)}};
  }
  Json location(Span span) const { return {{"uri", source().name()}, {"range", range(span)}}; }
  Json edit(const Edit &edit) const {
    return {{"range", range(edit.span)}, {"newText", edit.text}};
  }
  /// A `WorkspaceEdit`.
  Json edits(const std::vector<Edit> &edits) const;
  uint32_t offset(const Json &position) const;
  Span span(const Json &range) const;

private:
  std::u16string units_;
};

} // namespace sintegrity::lsp
