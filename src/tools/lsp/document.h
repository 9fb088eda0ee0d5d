#pragma once

#include "sintegrity/passes/unit.h"
#include "sintegrity/support/json.h"

namespace sintegrity::ide {}

namespace sintegrity::lsp {
using namespace ide;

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

/// An open file, checked as it now stands.
class Document {
public:
  Document(const std::string &uri, std::string text) { recheck(uri, std::move(text)); }
  /// Applies the `contentChanges` of a `didChange`.
  void change(const Json &changes);

  const Source &source() const { return unit_->source; }
  const Unit &unit() const { return *unit_; }
  void findFixes(Span within) const;
  /// The unit with half-typed actions blanked out, where that lets the parser read further. Its
  /// offsets are the same.
  const Unit &mended() const;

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
  void recheck(const std::string &uri, std::string text);

  std::unique_ptr<Unit> unit_;
  mutable std::unique_ptr<Unit> mended_;
};

} // namespace sintegrity::lsp
