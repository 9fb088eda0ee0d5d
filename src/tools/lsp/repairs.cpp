// Diagnostics, and the edits that mend a document.
#include "requests.h"
#include "sintegrity/format/format.h"

namespace sintegrity::lsp {
namespace {

Json toLsp(const Document &document, const Diagnostic &diagnostic) {
  std::string message = diagnostic.message;
  if (!diagnostic.caption.empty())
    message += "\n" + diagnostic.caption;
  if (!diagnostic.advice.empty())
    message += "\nhelp: " + diagnostic.advice;
  Json related = Json::array();
  for (const Note &note : diagnostic.notes)
    related.push_back({{"location", document.location(note.span)}, {"message", note.message}});
  return {{"range", document.range(diagnostic.span)},
          {"severity", diagnostic.severity == Severity::Error ? 1 : 2},
          {"code", diagnostic.code->name},
          {"source", "sintegrity"},
          {"message", message},
          {"relatedInformation", related}};
}

} // namespace

Json diagnostics(const Document &document) {
  Json list = Json::array();
  for (const Diagnostic &diagnostic : document.unit().diagnostics.sorted())
    list.push_back(toLsp(document, diagnostic));
  return list;
}

/// Those of each diagnostic on the range's lines, since a missing `;` has no width to point at.
Json codeActions(const Document &document, const Json &params) {
  const Source &source = document.source();
  const Span asked = document.span(params.at("range"));
  document.findFixes(
      {source.line(source.lineOf(asked.begin)).begin, source.line(source.lineOf(asked.end)).end});
  Json actions = Json::array();
  for (const Diagnostic &diagnostic : document.unit().diagnostics.sorted())
    if (source.lineOf(diagnostic.span.begin) <= source.lineOf(asked.end) &&
        source.lineOf(asked.begin) <= source.lineOf(diagnostic.span.end))
      for (const Fix &fix : diagnostic.fixes)
        actions.push_back({{"title", fix.message},
                           {"kind", "quickfix"},
                           {"diagnostics", Json::array({toLsp(document, diagnostic)})},
                           {"edit", document.edits(fix.edits)}});
  return actions;
}

Json formatting(const Document &document, const Json & /*params*/) {
  const Source &source = document.source();
  Diagnostics ignored;
  const std::optional<std::string> text = format(source, ignored);
  if (!text || *text == source.text())
    return Json::array();
  return Json::array({document.edit({{0, static_cast<uint32_t>(source.text().size())}, *text})});
}

} // namespace sintegrity::lsp
