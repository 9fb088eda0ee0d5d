// The `parse` pass: from text to an AST whose names are not yet resolved.
#include "sintegrity/syntax/parse.h"

#include "passes.h"
#include "sintegrity/support/unicode.h"

namespace sintegrity {

void passes::parse(Unit &unit) {
  if (unit.source.text().size() > limits::fileBytes) {
    unit.diagnostics.report(code::limitExceeded, {},
                            fmt::format("{} MiB for a file", limits::fileBytes >> 20U));
    return;
  }
  if (const std::optional<uint32_t> at = unit.firstForeignByte)
    unit.diagnostics
        .report(code::notUtf8, {*at, *at + firstCharacter(unit.source.text().substr(*at)).size})
        .help("save the file as UTF-8");
  sintegrity::parse(unit.source, unit.diagnostics, unit.ast);
  unit.budget.allow(limits::workPerStep * unit.ast.steps.size());
  if (unit.strict && !unit.hasErrors())
    for (const ast::Shorthand &shorthand : unit.ast.shorthands)
      unit.diagnostics.report(code::notFullForm, shorthand.span, shorthand.what)
          .help("without --strict, --dump-ir prints this program in the full form");
}

} // namespace sintegrity
