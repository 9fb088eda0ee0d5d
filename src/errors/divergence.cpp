#include "sintegrity/errors/divergence.h"

#include "sintegrity/ast/printer.h"
#include "sintegrity/ir/printer.h"

#include <algorithm>
#include <fmt/format.h>

namespace sintegrity {
namespace {

/// The decisions on a path, by their step, in order.
using Decisions = std::map<ast::StepId, std::vector<const Decision *>>;

Decisions decisionsOn(const Program &program, const ActionPath &path) {
  Decisions decisions;
  for (const ActionId id : path)
    for (const Decision &each : program.origins.decisions.slice(program.originOf(id).decisions))
      decisions[each.step].push_back(&each);
  return decisions;
}

bool liesIn(const Program &program, ActionId action, ast::StepId compound) {
  const ast::Program &ast = program.ast;
  const ast::StepId step = program.originOf(action).step;
  return std::ranges::any_of(ast.blocks.slice(ast.steps[compound].blocks),
                             [&](const ast::Block &block) { return block.steps.contains(step); });
}

/// How surely an `if` or a `for` on which two paths differ is why they part.
int likelihood(const Program &program, ast::StepId step, const std::array<ActionPath, 2> &paths) {
  if (liesIn(program, paths[0].back(), step) || liesIn(program, paths[1].back(), step))
    return 3;
  std::array<ActionPath, 2> inside;
  for (size_t side = 0; side < 2; ++side)
    std::ranges::copy_if(paths[side], std::back_inserter(inside[side]),
                         [&](ActionId id) { return liesIn(program, id, step); });
  return std::ranges::equal(inside[0], inside[1],
                            [&](ActionId a, ActionId b) { return areAlike(program, a, b); })
             ? 1
             : 2;
}

/// Leaves out the values that are the same in both, unless all are.
std::array<std::vector<NamedValue>, 2> differing(const std::vector<NamedValue> &left,
                                                 const std::vector<NamedValue> &right) {
  std::array values{left, right};
  std::erase_if(values[0],
                [&](const NamedValue &each) { return std::ranges::count(right, each) > 0; });
  std::erase_if(values[1],
                [&](const NamedValue &each) { return std::ranges::count(left, each) > 0; });
  return values[0].empty() || values[1].empty() ? std::array{left, right} : values;
}

Divergence atCase(const Program &program, const Action &action,
                  const std::array<ActionPath, 2> &paths) {
  const ActionOrigin origin = program.originOf(action);
  const ast::Step &step = program.ast.steps[origin.step];
  const bool isWritten = step.kind == ast::Step::Case && origin.role == ActionOrigin::Written;
  const Word &name =
      origin.role == ActionOrigin::Unbox ? Word(program.writtenChannel(action)) : Word(step.bound);
  Divergence divergence{origin.step};
  for (size_t side = 2; side-- > 0;) {
    const Branch &branch = program.branches[program.branchHolding(action, paths[side].front())];
    divergence.when[side] =
        isWritten || action.kind == Action::If
            ? fmt::format("after '{}'", program.spell(branch))
            : fmt::format("with {} = {}", program.spell(name), program.spell(branch));
    divergence.span = isWritten ? branch.span : step.span;
    if (action.kind == Action::If)
      divergence.when[side] = std::array{"where it does not hold", "where the condition holds",
                                         "where the loop ends", "where the loop goes on"}
          [(program.spell(branch) == "true" ? 1 : 0) +
           (step.kind == ast::Step::Round || step.partOf == ast::Step::While ? 2 : 0)];
  }
  for (const ast::BlockId block : isWritten ? step.blocks : IdRange<ast::BlockId>())
    if (program.ast.blocks[block].extent.contains(divergence.span))
      divergence.branch = block;
  return divergence;
}

/// The Spawn of the `regrade` or the call that an action belongs to, or none.
ActionId callAt(const Program &program, ActionId id) {
  const Action &action = program.actions[id = pastBoxing(program, id)];
  if (action.tail && action.kind == Action::Forward)
    return action.previous;
  return action.call ? id : ActionId();
}

} // namespace

ActionId pastBoxing(const Program &program, ActionId action) {
  if (program.originOf(action).role != ActionOrigin::Box)
    return action;
  // The data for a cell, and for the call itself, is computed on the way.
  for (const Action *next = &program.actions[action];
       next->kind == Action::Compute || (program.movesCell(*next) && program.originOf(*next).step);
       next = &program.actions[action])
    action = next->continues() ? action.next() : program.branches[next->branches[0]].actions[0];
  return action;
}

Divergence divergenceOf(const Program &program, ActionId caseAction,
                        const std::array<ActionPath, 2> &paths) {
  Divergence best = atCase(program, program.actions[caseAction], paths);
  int bestLikelihood = best.branch ? likelihood(program, best.step, paths) : 0;
  const Decisions others = decisionsOn(program, paths[1]);
  for (const auto &[step, left] : decisionsOn(program, paths[0])) {
    const auto right = others.find(step);
    if (right == others.end())
      continue;
    const auto [a, b] =
        std::ranges::mismatch(left, right->second, {}, &Decision::outcome, &Decision::outcome);
    if (a == left.end() || b == right->second.end())
      continue;
    if (const int own = likelihood(program, step, paths); own >= bestLikelihood) {
      const auto values = differing((*a)->values, (*b)->values);
      best = {
          step,
          {"with " + spell(values[0], program.names), "with " + spell(values[1], program.names)},
          program.ast.steps[step].span};
      bestLikelihood = own;
    }
  }
  return best;
}

Divergence divergenceAt(const Program &program, const Mismatch &mismatch) {
  return divergenceOf(program, mismatch.caseAction,
                      {pathWithin(program, mismatch, 0, mismatch.left),
                       pathWithin(program, mismatch, 1, mismatch.right)});
}

std::optional<Note> skippedIf(const Program &program, const Mismatch &mismatch, ast::StepId fork) {
  const ast::Program &ast = program.ast;
  for (size_t side = 0; side < 2; ++side) {
    const ActionPath path =
        pathWithin(program, mismatch, side, side == 0 ? mismatch.left : mismatch.right);
    for (const auto &[step, decisions] : decisionsOn(program, path))
      if (step != fork && ast.steps[step].kind == ast::Step::If && !ast.flow.isPure(step) &&
          ast.stepsWithin(fork).contains(step) &&
          std::ranges::none_of(
              path, [&, skipped = step](ActionId id) { return liesIn(program, id, skipped); }))
        return Note{ast.steps[step].span,
                    fmt::format("with {}, this 'if' skips its steps",
                                spell(decisions.back()->values, program.names))};
  }
  return std::nullopt;
}

std::optional<KeptValues> keptValuesAt(const Program &program, const Mismatch &mismatch) {
  const std::array calls{callAt(program, mismatch.left), callAt(program, mismatch.right)};
  if (!calls[0] || !calls[1])
    return std::nullopt;
  const Action &left = program.actions[calls[0]];
  const Action &right = program.actions[calls[1]];
  const ProcOrigin &callee = program.originOf(program.callee(left));
  const ProcOrigin &other = program.originOf(program.callee(right));
  const ast::StepId step = program.originOf(left).step;
  if (program.originOf(left).role != program.originOf(right).role ||
      program.originOf(left).role == ActionOrigin::Stop || callee.kind != other.kind ||
      callee.definition != other.definition ||
      program.instantiationOf(callee).types != program.instantiationOf(other).types ||
      program.original(program.calls[left.call].callee.id) ==
          program.original(program.calls[right.call].callee.id))
    return std::nullopt;
  KeptValues kept{callee.definition,
                  !program.isRegrade(left),
                  program.spanOf(left),
                  {program.instantiationOf(callee).values, program.instantiationOf(other).values}};
  if (!kept.pastCall) {
    for (size_t side = 0; side < 2; ++side) {
      Decisions decisions = decisionsOn(program, pathWithin(program, mismatch, side, calls[side]));
      if (step != program.originOf(right).step || decisions[step].empty())
        return std::nullopt;
      kept.values[side] = decisions[step].back()->values;
    }
  }
  if (kept.values[0] == kept.values[1])
    return std::nullopt;
  kept.values = differing(kept.values[0], kept.values[1]);
  if (kept.pastCall) {
    const ast::Program &ast = program.ast;
    const std::span<const ast::Binding> used = ast.header(ast.procs[kept.owner]).subspan(1);
    const size_t position =
        std::ranges::find(used, kept.values[0][0].name, &ast::Binding::name) - used.begin();
    kept.span = ast.spanOf(ast.arguments[ast.calls[ast.steps[step].call].arguments[position]]);
  }
  return kept;
}

std::vector<ast::StepId> sameSendInEachBranch(const ast::Program &ast, ast::StepId send) {
  const ast::Step &own = ast.steps[send];
  const ast::StepId owner = ast.blocks[own.block].owner;
  const bool isFixed =
      own.kind == ast::Step::Select ||
      (own.kind == ast::Step::Send &&
       std::ranges::none_of(ast.operations.slice(own.value),
                            [](const ast::Operation &each) { return bool(each.word.id); }));
  if (!owner || !isFixed || ast.steps[owner].kind == ast::Step::For)
    return {};
  const std::span<const ast::Block> blocks = ast.blocks.slice(ast.steps[owner].blocks);
  if (!blocks.back().condition.empty())
    return {};
  const std::string spelling = ast::spell(ast, own);
  std::vector<ast::StepId> steps;
  for (const ast::Block &block : blocks) {
    std::vector<ast::StepId> onChannel;
    for (const ast::StepId id : block.steps)
      if (const ast::Step &step = ast.steps[id];
          step.channel.name == own.channel.name &&
          (step.kind == ast::Step::Select || step.kind == ast::Step::Send))
        onChannel.push_back(id);
    if (onChannel.size() != 1 || ast.blocks[ast.steps[onChannel[0]].block].owner != owner ||
        ast::spell(ast, ast.steps[onChannel[0]]) != spelling)
      return {};
    steps.push_back(onChannel[0]);
  }
  return steps;
}

} // namespace sintegrity
