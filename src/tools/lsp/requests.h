// The answers to requests, translated from those of the layer `ide`.
#pragma once

#include "document.h"

namespace sintegrity::lsp {

struct Request {
  const Document &document;
  const Json &params;
  /// Under `textDocument`, as the client declared them.
  const Json &capabilities;
  /// The client has not refused `workspace/applyEdit`.
  bool appliesEdits;
  /// Tells the user why a request did nothing.
  void (*warn)(const std::string &message);

  uint32_t offset() const { return document.offset(params.at("position")); }
  /// Whether the capability at this JSON pointer is `value`, or a list that holds it.
  bool clientHas(const char *pointer, const Json &value = true) const;
};

using Feature = Json (*)(const Request &);
/// Null for a method that we lack.
Feature featureFor(std::string_view method);
Json diagnostics(const Request &request);

/// For a client that takes only commands as code actions. Its argument is the edit.
inline constexpr std::string_view applyCommand = "sintegrity.applyEdit";

} // namespace sintegrity::lsp
