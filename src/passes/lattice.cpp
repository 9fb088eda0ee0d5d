// The `lattice` pass: the levels must be listed from the top down, and every two must have a join.
#include "passes.h"
#include "sintegrity/support/text.h"

namespace sintegrity {
namespace {

void reportMissingJoin(Unit &unit, const Lattice &lattice, LevelId a, LevelId b) {
  const Program &program = unit.program;
  Diagnostic &error =
      unit.diagnostics.report(code::noJoin, program.levels[b].span,
                              program.spell(program.levels[a]), program.spell(program.levels[b]));
  error.note(program.levels[a].span, "the other is defined here");
  std::vector<std::string> names;
  for (const LevelId bound : lattice.minimalUpperBounds(a, b)) {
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

void passes::lattice(Unit &unit) {
  const Program &program = unit.program;
  Table<LevelId, std::vector<LevelId>> ancestors(program.levels.size());
  bool sound = true;
  for (const LevelId id : program.levels.ids()) {
    const Level &level = program.levels[id];
    sound &= !level.faulty;
    for (const Ref<LevelId> &ancestor : level.ancestors) {
      ancestors[id].push_back(ancestor.id);
      if (level.faulty || ancestor.id < id)
        continue;
      sound = false;
      unit.diagnostics
          .report(code::ancestorNotEarlier, ancestor.span, program.spell(ancestor),
                  program.spell(level))
          .note(program.levels[ancestor.id].span, "it is defined here")
          .help("list the levels from the top down, which also rules out cycles");
    }
  }
  if (!sound)
    return;
  Lattice order(std::move(ancestors));
  if (const auto &pair = order.missingJoin())
    reportMissingJoin(unit, order, pair->first, pair->second);
  else
    unit.facts.logic = std::make_unique<Logic>(program, std::move(order));
}

} // namespace sintegrity
