#include "proposers.h"
#include "sintegrity/ast/printer.h"
#include "sintegrity/errors/divergence.h"
#include "sintegrity/syntax/parse.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// The written steps before which a `regrade` may help an action, the nearest first.
std::vector<ast::StepId> placesToRegrade(const Program &program, ActionId action) {
  constexpr size_t mostPlaces = 4;
  constexpr size_t reach = 64;
  // A place counts once a receive is found before it.
  std::vector<ast::StepId> places;
  size_t count = 0;
  ActionId id = action;
  for (size_t i = 0; i < reach && program.actions[id].previous; ++i) {
    const Action &step = program.actions[id];
    const bool afterReceive = program.actions[id = step.previous].receives();
    if ((i == 0 || afterReceive || step.kind == Action::Case ||
         step.channel == program.actions[action].channel) &&
        std::ranges::count(places, program.originOf(step).step) == 0)
      places.push_back(program.originOf(step).step);
    count = afterReceive ? places.size() : count;
  }
  places.resize(std::min(count, mostPlaces));
  return places;
}

/// Reads the tokens around the steps of one definition.
class StepText {
public:
  StepText(const Unit &unit, Span definition) : source_(unit.source), ast_(unit.ast) {
    for (const Span token : tokenize(source_.text(definition)).tokens)
      tokens_.push_back({token.begin + definition.begin, token.end + definition.begin});
  }

  Span tokenFrom(uint32_t offset) const {
    return *std::ranges::lower_bound(tokens_, offset, {}, &Span::begin);
  }
  Span tokenBefore(uint32_t offset) const {
    return std::ranges::lower_bound(tokens_, offset, {}, &Span::begin)[-1];
  }

  /// With the `}` of a case.
  uint32_t endOf(const ast::Step &step) const {
    const uint32_t end = ast_.extentOf(step).end;
    return step.kind == ast::Step::Case ? tokenFrom(end).end : end;
  }

  Span restOfBlock(ast::StepId first) const {
    ast::StepId last = first;
    while (ast_.steps[last].next)
      last = ast_.steps[last].next;
    return {ast_.steps[first].span.begin, endOf(ast_.steps[last])};
  }

  /// Takes steps out, with the `;` that joins them to the rest of their block.
  Edit removal(Span steps, ast::StepId next) const {
    if (next)
      return {{steps.begin, ast_.steps[next].span.begin}, ""};
    const Span before = tokenBefore(steps.begin);
    const bool endsWithSemicolon = source_.text(tokenFrom(steps.end)) == ";";
    return {{source_.text(before) == ";" ? before.begin : before.end,
             endsWithSemicolon ? tokenFrom(steps.end).end : steps.end},
            ""};
  }

  std::string spelling(Span span) const {
    std::string words;
    for (Span token = tokenFrom(span.begin); token.end < span.end; token = tokenFrom(token.end))
      words.append(source_.text(token)) += ' ';
    return words.append(source_.text(tokenBefore(span.end)));
  }

private:
  const Source &source_;
  const ast::Program &ast_;
  std::vector<Span> tokens_;
};

/// The written `regrade`s from a step on, in its block, up to the next `case` or `wait`. One before
/// that step may do the work of them all.
std::vector<ast::StepId> lateRegrades(const ast::Program &ast, ast::StepId from) {
  std::vector<ast::StepId> found;
  const IdRange<ast::StepId> rest{from.index, ast.blocks[ast.steps[from].block].steps.last};
  for (const ast::StepId id : rest) {
    const ast::Step &step = ast.steps[id];
    if (step.kind == ast::Step::Case || step.kind == ast::Step::Wait)
      break;
    if (step.kind == ast::Step::Regrade && step.partOf == ast::Step::None) {
      found.push_back(id);
      if (step.block == ast.steps[from].block)
        break;
    }
  }
  return found;
}

void proposeEarlierRegrade(const Unit &unit, const Failure &failure, ast::StepId place) {
  const ast::Program &ast = unit.ast;
  const std::vector<ast::StepId> late = lateRegrades(ast, place);
  if (late.empty())
    return;
  const ast::Step &step = ast.steps[place];
  const StepText tokens(unit, ast.procs[ast.procAt(step.span.begin)].extent);
  std::vector<Edit> edits{insertionBefore(unit.source, step.span, "regrade")};
  for (const ast::StepId id : late) {
    edits.push_back(tokens.removal(ast.steps[id].span, ast.steps[id].next));
    // Two in a row may share a `;`.
    if (edits.back().span.begin < edits[edits.size() - 2].span.end)
      return;
  }
  failure.error->proposals.push_back(
      {{fmt::format("move {} 'regrade' up, before '{}'", late.size() == 1 ? "the" : "each",
                    ast::spell(ast, step)),
        std::move(edits)}});
}

} // namespace

void proposeRegrade(const Unit &unit, const Failure &failure) {
  const Program &program = unit.program;
  std::vector<ast::StepId> places;
  const auto add = [&](ast::StepId id) {
    if (unit.ast.steps[id].kind != ast::Step::Regrade && std::ranges::count(places, id) == 0)
      places.push_back(id);
  };
  if (failure.taints) {
    // What a loop assigns becomes data at the `regrade` that starts its round.
    const ast::StepId id = program.originOf(failure.taints).step;
    add(unit.ast.steps[id].startsRound() ? unit.ast.flow.loopAround(id) : id);
  }
  std::ranges::for_each(placesToRegrade(program, failure.action), add);
  if (failure.taints)
    std::ranges::for_each(placesToRegrade(program, failure.taints), add);
  // A secret value that outlives the new `regrade` must then become a cell.
  const bool mayNeedCells = !failure.mismatch && program.enums.size() > 0;
  for (const ast::StepId id : places) {
    const ast::Step &step = unit.ast.steps[id];
    proposeEarlierRegrade(unit, failure, id);
    failure.error->proposals.push_back(
        {{fmt::format("insert 'regrade;' before '{}'", ast::spell(unit.ast, step)),
          {insertionBefore(unit.source, step.span, "regrade")}},
         "",
         mayNeedCells ? Proposal::Cells : Proposal::None});
  }
}

void proposeLaterSend(const Unit &unit, const Failure &failure) {
  const ast::Program &ast = unit.ast;
  const std::vector<ast::StepId> sends =
      sameSendInEachBranch(ast, unit.program.originOf(failure.action).step);
  if (sends.empty())
    return;
  const ast::Step &first = ast.steps[sends.front()];
  const ast::Step &fork = ast.steps[ast.blocks[first.block].owner];
  const bool ends = ast.flow.ends(ast.blocks[first.block].owner);
  const StepText tokens(unit, unit.program.procs[failure.proc].extent);
  // Where the branches end, all that follows the send must move too, and so be the same in each.
  const auto moved = [&](ast::StepId send) {
    return ends ? tokens.restOfBlock(send) : ast.steps[send].span;
  };
  std::vector<Edit> edits;
  for (const ast::StepId send : sends) {
    if (ends ? tokens.spelling(moved(send)) != tokens.spelling(moved(sends.front()))
             : ast.flow.ends(ast.steps[send].block))
      return;
    edits.push_back(tokens.removal(moved(send), ends ? ast::StepId() : ast.steps[send].next));
  }
  const bool hasRegrade = fork.next && ast.steps[fork.next].kind == ast::Step::Regrade;
  const uint32_t at = hasRegrade ? ast.steps[fork.next].span.end : tokens.endOf(fork);
  const std::string separator = ";" + unit.source.separatorBefore(fork.span.begin);
  edits.push_back({{at, at},
                   (hasRegrade ? "" : separator + "regrade") + separator +
                       std::string(unit.source.text(moved(sends.front())))});
  failure.error->proposals.push_back(
      {{fmt::format("move '{}' out of the branches, behind {} 'regrade'", ast::spell(ast, first),
                    hasRegrade ? "the" : "a"),
        std::move(edits)}});
}

} // namespace sintegrity
