#include "labellings.h"
#include "sintegrity/ide/services.h"
#include "sintegrity/passes/fix_gate.h"
#include "sintegrity/passes/pipeline.h"

namespace sintegrity::ide {
namespace {

/// Each is a check of the whole text.
constexpr size_t mostHeaders = 8;

void addHeaders(const Unit &unit, Span lines, std::vector<CodeAction> &actions) {
  const Program &program = unit.program;
  const auto labellings = labellingsIn(unit);
  size_t tried = 0;
  for (const ProcId id : program.writtenProcs) {
    const Proc &proc = program.procs[id];
    if (labellings[id].size() != 1 || proc.start.span.end < lines.begin ||
        lines.end < proc.extent.begin || tried++ >= mostHeaders)
      continue;
    std::vector<Edit> edits = fillIn(program, proc, labellings[id].front());
    if (check("", edited(unit.source.text(), edits))->diagnostics.errorCount() <=
        unit.diagnostics.errorCount())
      actions.push_back({{fmt::format("write the inferred header of '{}'", program.spell(proc)),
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
