#include "proposers.h"
#include "sintegrity/ast/printer.h"
#include "sintegrity/errors/divergence.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/text.h"
#include "sintegrity/syntax/parse.h"

#include <algorithm>

namespace sintegrity {

void proposeNamingCell(const Unit &unit, const Failure &failure) {
  const Program &program = unit.program;
  const ast::Program &ast = unit.ast;
  std::set<std::string> cells;
  for (size_t side = 0; side < 2; ++side) {
    const ActionId end = side == 0 ? failure.mismatch->left : failure.mismatch->right;
    ActionPath path = pathFrom(program, end);
    std::ranges::copy(pathWithin(program, *failure.mismatch, side, end), std::back_inserter(path));
    for (const ActionId id : path)
      if (program.originOf(id).role == ActionOrigin::Unbox)
        cells.insert(program.spell(program.actions[id].channel));
  }
  if (cells.empty())
    return;
  const std::string steps =
      joined(cells, "; ", [](const std::string &cell) { return cell + " = " + cell; });
  for (const ast::StepId id : std::set{divergenceAt(program, *failure.mismatch).step,
                                       program.originOf(failure.action).step})
    failure.error->propose(
        fmt::format("insert '{};' before '{}'", steps, ast::spell(ast, ast.steps[id])),
        insertionBefore(unit.source, ast.steps[id].span, steps));
}

/// The binders of a name that no earlier one comes before on every path.
std::vector<const ast::Step *> CellProposer::declaringSteps(const ast::Proc &proc,
                                                            Name name) const {
  std::vector<const ast::Step *> steps;
  for (const ast::StepId id : ast_.stepsOf(proc))
    if (const ast::Step &step = ast_.steps[id];
        (step.kind == ast::Step::Assign || step.kind == ast::Step::Receive) &&
        step.bound.name == name && std::ranges::none_of(steps, [&](const ast::Step *earlier) {
          return ast_.blocks[earlier->block].steps.contains(id);
        }))
      steps.push_back(&step);
  return steps;
}

std::set<Value> CellProposer::valuesOf(const ast::Proc &proc, Name name) {
  if (!evaluated_) {
    evaluated_ = std::make_unique<Unit>("", Decoded{std::string(unit_.source.text())});
    evaluated_->settings = unit_.settings;
    evaluated_->execValues = unit_.execValues;
    evaluated_->facts.values.emplace();
    runPasses(*evaluated_, {Pass::Session});
  }
  // One text gives its names the same ids in each unit.
  std::set<Value> values;
  for (const ast::Step &step : ast_.steps.slice(ast_.stepsOf(proc)))
    if (step.binds() && step.bound.name == name)
      std::ranges::copy((*evaluated_->facts.values)[step.bound.span.begin],
                        std::inserter(values, values.end()));
  return values;
}

CellProposer::Members CellProposer::newEnum(Name name, const std::set<Value> &values) const {
  const Names &names = ast_.names;
  const std::string spelling = names.unused(names[name] + "_values");
  const size_t numbers = std::ranges::count(values, Name(), &Value::name);
  if (numbers == 0)
    return {spelling, joined(values, " | ", [&](const Value &each) { return each.spell(names); })};
  if (numbers < values.size() || values.begin()->number < 0)
    return {};
  return {spelling, fmt::format("{}..{}", values.begin()->number, values.rbegin()->number)};
}

/// Those that hold each value of the name, the smallest first, and last a new one.
std::vector<CellProposer::Members> CellProposer::enumsFor(const ast::Proc &proc, Name name) {
  constexpr size_t mostTried = 3;
  const std::set<Value> values = valuesOf(proc, name);
  std::multimap<size_t, std::string> bySize;
  for (const Enumeration &each : unit_.program.enums)
    if (std::ranges::all_of(values, [&](const Value &value) { return each.contains(value); }))
      bySize.emplace(each.size(), ast_.spell(each));
  const auto isTruth = [&](const Value &value) {
    return value.name && (ast_.names[value.name] == "true" || ast_.names[value.name] == "false");
  };
  if (!ast_.names.find("bool") && std::ranges::all_of(values, isTruth))
    bySize.emplace(2, "bool");
  std::vector<Members> candidates;
  for (const ast::TypeParameter &parameter : ast_.typeParameters.slice(proc.parameters))
    for (const ast::Step *step : declaringSteps(proc, name))
      if (step->kind == ast::Step::Receive)
        candidates.push_back({ast_.spell(parameter), ""});
  for (auto each = bySize.begin(); each != bySize.end() && candidates.size() < mostTried; ++each)
    candidates.push_back({each->second, ""});
  if (Members fresh = values.empty() ? Members() : newEnum(name, values); !fresh.name.empty())
    candidates.push_back(std::move(fresh));
  return candidates;
}

void CellProposer::propose(const Failure &failure) {
  const std::optional<KeptValues> kept = keptValuesAt(unit_.program, *failure.mismatch);
  if (!kept)
    return;
  const ast::Proc &proc = ast_.procs[kept->owner];
  const Name name = kept->values[0].front().name;
  const std::string what = fmt::format("make '{}' a cell", ast_.names[name]);
  const auto marked = [](Span word) { return Edit{{word.begin, word.begin}, "cell "}; };
  const auto add = [&](std::string message, std::vector<Edit> edits) {
    failure.error->proposals.push_back(
        {{std::move(message), std::move(edits)}, "", Proposal::Cells});
  };
  const std::span<const ast::Binding> header = ast_.header(proc);
  if (const auto binding = std::ranges::find(header, name, &ast::Binding::name);
      binding != header.end())
    return add(what, {marked(binding->span)});
  const std::vector<const ast::Step *> steps = declaringSteps(proc, name);
  for (const Members &members : steps.empty() ? std::vector<Members>() : enumsFor(proc, name)) {
    std::vector<Edit> edits;
    if (!members.definition.empty())
      edits.push_back(
          additionToTypes(unit_, fmt::format("enum {} = {}", members.name, members.definition)));
    for (const ast::Step *step : steps)
      edits.insert(edits.end(),
                   {marked(step->bound.span),
                    {{step->bound.span.end, step->bound.span.end}, " : " + members.name}});
    add(fmt::format("{} of {}'{}'", what, members.definition.empty() ? "" : "a new enum ",
                    members.name),
        std::move(edits));
  }
}

} // namespace sintegrity
