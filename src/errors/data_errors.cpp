#include "sintegrity/errors/data_errors.h"

#include "sintegrity/support/text.h"
#include "trail.h"

#include <algorithm>
#include <utility>

namespace sintegrity {
namespace {

std::string nameOf(const Program &program, Name name) {
  return name ? quote(program.names[name]) : "this value";
}

/// Whether a step is written after an `if`, and no block of that `if` leaves the way to it.
bool followsEachBlock(const ast::Program &ast, ast::StepId conditional, ast::StepId step) {
  const IdRange<ast::StepId> inside = ast.stepsWithin(conditional);
  return step.index >= inside.last &&
         std::ranges::none_of(ast.steps.slice(inside), &ast::Step::isEnding);
}

} // namespace

std::vector<Note> notesOnSource(const Unit &unit, ProcId proc, ActionId action, DatumId datum,
                                const DataSource &source) {
  const Program &program = unit.program;
  const Action &own = program.actions[action];
  const Table<DatumId, Datum> &datums = unit.facts.data.datums;
  const std::vector<Hop> hops =
      own.kind != Action::Compute
          ? std::vector<Hop>()
          : trailThrough(program.codeAt({action, {}}), program.registersOf(program.procs[proc]),
                         source.datum ? datums[source.datum].location : RegisterId(),
                         datums[datum].location);
  const std::string name = nameOf(program, datums[datum].name);
  if (source.kind == DataSource::Message)
    return {{program.spanOf(own),
             own.kind == Action::Release
                 ? fmt::format("'{}' releases it only as far as its integrity",
                               program.spell(own.channel))
                 : fmt::format("the secret comes in on '{}'{}", program.spell(own.channel),
                               program.writtenStep(own).isImplicit ? "" : ", as " + name)}};
  std::vector<Note> notes;
  Name last = source.datum ? datums[source.datum].name : Name();
  if (source.kind == DataSource::Running) {
    last = hops.empty() ? datums[datum].name : hops.front().assigned;
    if (last)
      notes.push_back(
          {hops.empty() ? program.spanOf(own) : hops.front().span,
           fmt::format("{} is bound after that, with no 'regrade' between, so it is as secret",
                       nameOf(program, last))});
    else if (const ast::Step &step = program.writtenStep(own); step.kind == ast::Step::For)
      notes.push_back({step.span, "this loop starts after that, with no 'regrade' between, so what "
                                  "it goes over is as secret"});
  }
  std::string condition;
  for (const Hop &hop :
       std::span(hops).subspan(source.kind == DataSource::Running && !hops.empty() ? 1 : 0)) {
    if (hop.assigned && ast::isHidden(program.names[hop.assigned]))
      continue;
    const std::string outer =
        std::exchange(condition, hop.isCondition ? unit.source.quoted(hop.span) : "");
    if (hop.isCondition && condition != nameOf(program, last))
      notes.push_back({hop.span, fmt::format("{} depends on {}", condition,
                                             last ? nameOf(program, last) : "the secret")});
    else if (hop.assigned && !outer.empty())
      notes.push_back({hop.span, fmt::format("{} decides whether {} is assigned", outer,
                                             nameOf(program, hop.assigned))});
    else if (hop.assigned && hop.assigned != last &&
             !(last && program.names[hop.assigned].starts_with(program.names[last] + ".")))
      notes.push_back(
          {hop.span, fmt::format("{} is made from {}", nameOf(program, hop.assigned),
                                 last ? nameOf(program, last) : "what the loop goes over")});
    last = hop.isCondition ? last : hop.assigned;
  }
  return notes;
}

std::string holderOf(const Unit &unit, const Ref<RegisterId> &operand) {
  return (operand.name ? quote(unit.program.spell(operand)) : unit.source.quoted(operand.span)) +
         " holds";
}

std::string_view adviseOnCondition(const Program &program, ActionId fork, ActionId seen) {
  const ast::Program &ast = program.ast;
  const ast::StepId id = program.originOf(fork).step;
  const ast::Step &step = ast.steps[id];
  if (step.partOf == ast::Step::While && !ast.flow.acts(step.blocks[0]))
    return "a 'while' may never end, and that can be seen; use 'for' with a known bound, and leave "
           "it with 'break'";
  if (step.kind == ast::Step::Round || step.partOf == ast::Step::While)
    return "how often a loop sends or receives can be seen, so no 'break' hides it; use 'for' with "
           "a known bound and act alike in every round, or declassify the condition";
  if (seen && followsEachBlock(ast, id, program.originOf(seen).step))
    return "after an 'if' that sends or receives, the process holds the secret of its condition; "
           "keep its blocks in step, and 'regrade' where they meet";
  return "whether a step is taken can be seen; take it in every case, with 'c ? a : b' for its "
         "value, or declassify the condition";
}

ActionId noteSecretData(Diagnostic &error, const Unit &unit, ProcId id, DatumId datum,
                        Security bound) {
  constexpr size_t mostNotes = 12;
  const Program &program = unit.program;
  const Proc &proc = program.procs[id];
  const Flow &flow = *unit.facts.flow;
  Entailment &theory = *unit.facts.logic->in(proc.theory.id);
  std::vector<Note> way;
  ActionId taints;
  for (size_t i = proc.actions.size(); datum && i-- > 0;) {
    const ActionId action = proc.actions[i];
    if (!unit.facts.data.definedBy(action).contains(datum))
      continue;
    const std::span<const DataSource> sources = unit.facts.data.sourcesOf(datum);
    const auto source = std::ranges::find_if(sources, [&](const DataSource &each) {
      return !theory.below(flow.level(action, each), bound);
    });
    assert(source != sources.end() && "a join is above a bound only if a part is");
    const std::vector<Note> notes = notesOnSource(unit, id, action, datum, *source);
    way.insert(way.begin(), notes.begin(), notes.end());
    way.resize(std::min(way.size(), mostNotes));
    taints = source->kind == DataSource::Running ? action : taints;
    datum = source->datum;
  }
  if (const Datum *parameter = datum ? &unit.facts.data.datums[datum] : nullptr;
      parameter && parameter->name)
    error.note(parameter->span,
               fmt::format("'{}' has the level {}", program.spell(*parameter),
                           unit.facts.logic->securities.spell(flow.levels[datum])));
  error.notes.insert(error.notes.end(), way.begin(), way.end());
  return taints;
}

} // namespace sintegrity
