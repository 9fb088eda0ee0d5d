#include "sintegrity/errors/uncounted_loops.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// An action that the type of its channel does not allow, though it allows other copies of it.
struct Misstep {
  Diagnostic *error;
  ast::StepId step;
  std::string_view channel;
  /// The protocol never again comes to a point where the step held.
  bool isTooLate;
};

std::vector<Misstep> misstepsAmong(const Unit &unit,
                                   const std::map<ActionId, Diagnostic *> &errors) {
  const Program &program = unit.program;
  const Typing &typing = *unit.facts.typing;
  const TypeGraph &types = *unit.facts.types;
  const auto stepOf = [&](ActionId id) { return program.originOf(id).step; };
  std::map<ast::StepId, std::set<TypeClass>> holdsAt;
  for (const ActionId id : program.actions.ids())
    if (typing.verdict[id] == Typing::Holds && typing.type[id] &&
        program.originOf(id).role == ActionOrigin::Written)
      holdsAt[stepOf(id)].insert(types.classOf(typing.type[id]));

  std::vector<Misstep> missteps;
  for (const auto &[id, error] : errors) {
    const auto points = holdsAt.find(stepOf(id));
    if (error->code != &code::wrongAction || points == holdsAt.end())
      continue;
    const auto held = [&](const Turn &turn) {
      return points->second.contains(types.classOf(turn.type));
    };
    missteps.push_back({error, stepOf(id), program.spell(program.actions[id].channel),
                        std::ranges::none_of(types.turns(typing.type[id], true), held)});
  }
  return missteps;
}

/// Each `loop` and `while`, and each `for` whose bounds are data: those whose rounds regrade.
std::set<ast::StepId> uncountedLoops(const Program &program) {
  std::set<ast::StepId> loops;
  for (const Action &action : program.actions)
    if (const ast::StepId id = program.originOf(action).step;
        program.isRegrade(action) && program.ast.steps[id].startsRound())
      loops.insert(program.ast.flow.loopAround(id));
  return loops;
}

/// From a step to the end of its process.
Span restOfProcess(const ast::Program &ast, ast::StepId step) {
  const Span span = ast.steps[step].span;
  const auto proc = std::ranges::find_if(
      ast.procs, [&](const ast::Proc &each) { return each.extent.contains(span); });
  assert(proc != ast.procs.end() && "each step is in a process");
  return {span.begin, proc->extent.end};
}

} // namespace

void blameUncountedLoops(Unit &unit, const std::map<ActionId, Diagnostic *> &errors) {
  const ast::Program &ast = unit.ast;
  if (errors.empty() || !unit.program.isShort)
    return;
  const std::vector<Misstep> missteps = misstepsAmong(unit, errors);
  const std::set<ast::StepId> uncounted = uncountedLoops(unit.program);
  std::set<const Diagnostic *> tooFew;
  for (const Misstep &late : missteps) {
    ast::StepId loop = ast.flow.loopAround(late.step);
    while (loop && !uncounted.contains(loop))
      loop = ast.flow.loopAround(loop);
    if (!loop || !late.isTooLate)
      continue;
    late.error->note(ast.steps[loop].span, "the checker does not count the rounds of this loop")
        .help(fmt::format("the protocol of '{}' allows this step only a fixed number of times: use "
                          "a 'for' with known bounds, or make its type recursive",
                          late.channel));
    const Span rest = restOfProcess(ast, loop);
    for (const Misstep &early : missteps)
      if (!early.isTooLate && early.channel == late.channel && rest.contains(early.error->span))
        tooFew.insert(early.error);
  }
  unit.diagnostics.retract(tooFew);
}

} // namespace sintegrity
