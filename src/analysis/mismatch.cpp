#include "sintegrity/analysis/mismatch.h"

#include <algorithm>

namespace sintegrity {

ActionPath pathFrom(const Program &program, ActionId start) {
  constexpr size_t longest = 64;
  for (ActionPath path{start};; path.push_back(start)) {
    if (path.size() == longest || !(start = program.next(start)))
      return path;
  }
}

ActionPath pathWithin(const Program &program, const Mismatch &mismatch, size_t side, ActionId end) {
  const IdRange<ActionId> branch = program.branches[mismatch.branches[side]].actions;
  ActionPath path;
  if (!branch.contains(end)) {
    for (ActionId id = branch[0]; id && id < end; id = program.next(id))
      path.push_back(id);
    path.push_back(end);
    return path;
  }
  for (ActionId id = end; id != mismatch.caseAction; id = program.actions[id].previous)
    path.push_back(id);
  std::ranges::reverse(path);
  return path;
}

bool areAlike(const Program &program, ActionId a, ActionId b) {
  return program.actions[a].kind == program.actions[b].kind &&
         program.writtenChannel(program.actions[a]).name ==
             program.writtenChannel(program.actions[b]).name;
}

size_t countAlike(const Program &program, const ActionPath &path, ActionId model) {
  return std::ranges::count_if(path, [&](ActionId id) { return areAlike(program, id, model); });
}

ActionId surplusAt(const Program &program, const Mismatch &mismatch) {
  const std::array sides{mismatch.left, mismatch.right};
  const std::array paths{pathFrom(program, sides[0]), pathFrom(program, sides[1])};
  // A receive is never dropped, so it is the surer cause.
  for (const bool receives : {true, false})
    for (size_t side = 0; side < 2; ++side) {
      const Action &action = program.actions[sides[side]];
      const bool sends = action.sends() && !program.movesCell(action);
      if ((receives ? action.receives() : sends) &&
          countAlike(program, paths[side], sides[side]) >
              countAlike(program, paths[1 - side], sides[side]))
        return sides[side];
    }
  return {};
}

ast::StepId swappedTwinOf(const Program &program, ProcId proc, ActionId call) {
  const ast::Program &ast = program.ast;
  const ActionOrigin origin = program.originOf(call);
  if (origin.role != ActionOrigin::Written)
    return {};
  const auto namesOf = [&](const ast::Call &each) {
    std::vector<Name> names;
    for (const ast::Expr argument : ast.arguments.slice(each.arguments))
      if (const Word *name = ast.bareName(argument))
        names.push_back(name->name);
    return names;
  };
  const ast::Call &own = ast.calls[ast.steps[origin.step].call];
  const std::vector<Name> names = namesOf(own);
  for (const ast::StepId id : ast.stepsOf(ast.procs[program.originOf(proc).definition])) {
    const ast::Step &step = ast.steps[id];
    if (!step.call || step.block == ast.steps[origin.step].block ||
        ast.calls[step.call].callee.id != own.callee.id)
      continue;
    if (const std::vector<Name> others = namesOf(ast.calls[step.call]);
        others != names && std::ranges::is_permutation(others, names))
      return id;
  }
  return {};
}

} // namespace sintegrity
