#include "inferred.h"
#include "sintegrity/fixes/gate.h"
#include "sintegrity/ide/services.h"
#include "sintegrity/passes/pipeline.h"

namespace sintegrity::ide {
namespace {

/// Each is a check of the whole text.
constexpr size_t mostHeaders = 8;

/// Only in an accepted program: an error may hide a use that needs other labels.
void addHeaders(const Unit &unit, Span lines, std::vector<CodeAction> &actions) {
  if (!unit.accepted())
    return;
  const auto headers = inferredHeaders(unit);
  size_t tried = 0;
  for (const ast::ProcId id : headers.ids()) {
    const ast::Proc &proc = unit.ast.procs[id];
    if (headers[id].size() != 1 || !headers[id][0].onlyAdds() ||
        proc.start.span.end < lines.begin || lines.end < proc.extent.begin ||
        tried++ >= mostHeaders)
      continue;
    std::vector<Edit> edits = headers[id][0].edits();
    if (check("", edited(unit.source.text(), edits))->accepted())
      actions.push_back({{fmt::format("write the inferred header of '{}'", unit.ast.spell(proc)),
                          std::move(edits)}});
  }
}

} // namespace

/// By lines, since a missing `;` has no width to point at.
std::vector<CodeAction> codeActions(const Document &document, Span span) {
  const Source &source = document.source();
  const Span lines{source.line(source.lineOf(span.begin)).begin,
                   source.line(source.lineOf(span.end)).end};
  document.findFixes(lines);
  std::vector<CodeAction> actions;
  for (const Diagnostic &diagnostic : document.unit().diagnostics.sorted())
    if (diagnostic.span.begin <= lines.end && lines.begin <= diagnostic.span.end)
      for (const Fix &fix : diagnostic.fixes)
        actions.push_back({fix, diagnostic});
  addHeaders(document.unit(), lines, actions);
  return actions;
}

} // namespace sintegrity::ide
