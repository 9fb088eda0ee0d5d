#include "sintegrity/sintegrity.h"

#include "sintegrity/passes/fix_gate.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/render.h"

#include <mutex>

namespace sintegrity {

Verdict checkText(std::string_view text, std::string_view fileName) {
  // The lexer's and the parser's automata grow as they are used, and all calls share them.
  static std::mutex automata;
  const std::scoped_lock lock(automata);
  const std::unique_ptr<Unit> unit = check(std::string(fileName), std::string(text));
  confirmFixes(*unit);
  Verdict verdict{unit->accepted(), {}};
  for (const Diagnostic &diagnostic : unit->diagnostics.sorted()) {
    const Position begin = unit->source.position(diagnostic.span.begin);
    const Position end = unit->source.position(diagnostic.span.end);
    verdict.diagnostics.push_back(
        {diagnostic.severity == Severity::Error, std::string(diagnostic.code->name),
         std::string(nameOf(diagnostic.pass)), diagnostic.message, begin.line, begin.column,
         end.line, end.column, renderText(unit->source, diagnostic, false)});
  }
  return verdict;
}

} // namespace sintegrity
