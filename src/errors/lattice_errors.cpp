#include "sintegrity/errors/security_errors.h"
#include "sintegrity/support/text.h"

namespace sintegrity {
namespace {

void reportMissingJoin(Unit &unit, LevelId a, LevelId b, const std::vector<LevelId> &bounds) {
  const Program &program = unit.program;
  Diagnostic &error =
      unit.diagnostics.report(code::noJoin, program.levels[b].span,
                              program.spell(program.levels[a]), program.spell(program.levels[b]));
  error.note(program.levels[a].span, "the other is defined here");
  std::vector<std::string> names;
  for (const LevelId bound : bounds) {
    names.push_back(quote(program.spell(program.levels[bound])));
    error.note(program.levels[bound].span, names.back() + " is above both");
  }
  if (names.empty())
    error.label("no level is above both")
        .help("a process that learns both needs a level to run at: add one above both");
  else
    error.label(prose(names, "and") + " compete, and none is below the rest")
        .help("order these upper bounds, or add a level below them and above the two");
}

} // namespace

void reportFailure(Unit &unit, const LatticeFailure &failure) {
  if (!failure.isAncestor)
    return reportMissingJoin(unit, failure.first, failure.second, failure.bounds);
  const Program &program = unit.program;
  const Level &level = program.levels[failure.first];
  const Word &ancestor = level.ancestors[failure.position];
  unit.diagnostics
      .report(code::ancestorNotEarlier, ancestor.span, program.spell(ancestor),
              program.spell(level))
      .note(program.levels[failure.second].span, "it is defined here")
      .help("list the levels from the top down, which also rules out cycles");
}

} // namespace sintegrity
