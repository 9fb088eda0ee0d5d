#include "sintegrity/errors/data_errors.h"

#include "sintegrity/analysis/context.h"
#include "sintegrity/ast/printer.h"
#include "sintegrity/support/text.h"

#include <algorithm>
#include <set>
#include <utility>

namespace sintegrity {
namespace {

std::string nameOf(const Program &program, Name name) {
  return name ? quote(program.names[name]) : "this value";
}

/// The first of these channels that may still release, or nothing.
std::string releaseChannel(const Unit &unit, const Context &channels) {
  for (const auto &[channel, type] : channels)
    if (unit.facts.types->classOf(type) && unit.facts.types->shape(type).release == Type::Request)
      return unit.program.spell(channel);
  return "";
}

/// The variable in which an earlier step of its block has released the value that a step sends, or
/// none. Nothing between the two may bind that variable, or one that the value reads.
Name releasedCopy(const ast::Program &ast, ast::StepId id) {
  const ast::Step &send = ast.steps[id];
  const std::string value = ast::spell(ast, send.value);
  std::set<Name> bound;
  for (uint32_t i = id.index; i-- > ast.blocks[send.block].steps.first;) {
    const ast::Step &step = ast.steps[ast::StepId(i)];
    if (step.kind == ast::Step::Receive && step.partOf == ast::Step::Declassify &&
        step.block == send.block && step.indices.empty() && !bound.contains(step.bound.name) &&
        ast::spell(ast, ast.steps[ast::StepId(i - 2)].value) == value) {
      bound.insert(step.bound.name);
      const bool isStale =
          std::ranges::any_of(ast.operations.slice(send.value), [&](const ast::Operation &each) {
            return bound.contains(each.word.name);
          });
      return isStale ? Name() : step.bound.name;
    }
    if (step.binds())
      bound.insert(step.bound.name);
  }
  return {};
}

/// Whether a step is written after an `if`, and no block of that `if` leaves the way to it.
bool followsEachBlock(const ast::Program &ast, ast::StepId conditional, ast::StepId step) {
  const IdRange<ast::StepId> inside = ast.stepsWithin(conditional);
  return step.index >= inside.last &&
         std::ranges::none_of(ast.steps.slice(inside), &ast::Step::isEnding);
}

} // namespace

std::vector<Note> notesOnSource(const Unit &unit, ActionId action, DatumId datum,
                                const DataSource &source) {
  const Program &program = unit.program;
  const Action &own = program.actions[action];
  const std::span<const Hop> hops = program.data.hops.slice(source.trail);
  const std::string name = nameOf(program, program.data.datums[datum].name);
  if (source.kind == DataSource::Channel)
    return {{program.spanOf(own),
             fmt::format(fmt::runtime(program.isEcho(own)
                                          ? "'{}' releases it only as far as its integrity, as {}"
                                          : "the secret comes in on '{}', as {}"),
                         program.spell(own.channel), name)}};
  std::vector<Note> notes;
  Name last = source.datum ? program.data.datums[source.datum].name : Name();
  if (source.kind == DataSource::Running) {
    last = hops.empty() ? program.data.datums[datum].name : hops.front().assigned;
    if (last)
      notes.push_back(
          {hops.empty() ? program.spanOf(own) : hops.front().span,
           fmt::format("{} is bound after that, with no 'regrade' between, so it is as secret",
                       nameOf(program, last))});
    else if (const ast::Step &step = unit.ast.steps[program.originOf(own).step];
             step.kind == ast::Step::For)
      notes.push_back({step.span, "this loop starts after that, with no 'regrade' between, so what "
                                  "it goes over is as secret"});
  }
  std::string condition;
  for (const Hop &hop : hops.subspan(source.kind == DataSource::Running && !hops.empty() ? 1 : 0)) {
    const std::string outer =
        std::exchange(condition, hop.isCondition ? unit.source.quoted(hop.span) : "");
    if (hop.isCondition && condition != nameOf(program, last))
      notes.push_back({hop.span, fmt::format("{} depends on {}", condition,
                                             last ? nameOf(program, last) : "the secret")});
    else if (hop.assigned && !outer.empty())
      notes.push_back({hop.span, fmt::format("{} decides whether {} is assigned", outer,
                                             nameOf(program, hop.assigned))});
    else if (hop.assigned && hop.assigned != last)
      notes.push_back(
          {hop.span, fmt::format("{} is made from {}", nameOf(program, hop.assigned),
                                 last ? nameOf(program, last) : "what the loop goes over")});
    last = hop.isCondition ? last : hop.assigned;
  }
  return notes;
}

std::string holderOf(const Unit &unit, const Ref<DatumId> &operand) {
  const bool isVariable = unit.program.data.datums[operand.id].variable && operand.name;
  return (isVariable ? quote(unit.program.spell(operand)) : unit.source.quoted(operand.span)) +
         " holds";
}

std::string adviseOnRelease(const Unit &unit, ProcId proc, ActionId send, const std::string &from,
                            const std::string &to) {
  const Program &program = unit.program;
  const ast::Step &step = unit.ast.steps[program.originOf(program.actions[send]).step];
  if (step.partOf == ast::Step::Declassify)
    return fmt::format("a channel releases only what its first level may know; to release this, "
                       "that level must be {} or above",
                       from);
  const std::string value =
      step.value.empty() ? "VALUE" : clip(ast::spell(unit.ast, step.value), 40);
  if (const Name copy = step.value.empty()
                            ? Name()
                            : releasedCopy(unit.ast, program.originOf(program.actions[send]).step))
    return fmt::format("to declassify makes a copy, and leaves '{}' secret; send the copy, '{}'",
                       value, program.names[copy]);
  std::string lead = "to publish it on purpose, declassify it";
  if (const std::string open =
          releaseChannel(unit, contextAt(program, unit.facts, program.procs[proc], send));
      !open.empty())
    return fmt::format("{}: write 'shown = declassify {} to {}', and send 'shown'", lead, value,
                       open);
  if (!program.main || !program.calls[program.main].callee.id)
    return lead;
  const Proc &main = program.mainProc();
  Context interface;
  for (const Parameter &parameter : main.parameters)
    interface[parameter.channel] = parameter.type;
  if (const std::string granted = releaseChannel(unit, interface); !granted.empty())
    return fmt::format("{}; '{}' has no release left here", lead, granted);
  const Type &shape = unit.facts.types->shape(unit.facts.typing->type[send]);
  const std::string channel = program.names.unused(program.names.find("r") ? "release" : "r");
  return fmt::format("{}: add '{} : declassify {} * 1[{}, {}]' to the header of '{}', write 'shown "
                     "= declassify {} to {}', and send 'shown'",
                     lead, channel,
                     shape.data          ? program.spell(program.data.types[shape.data])
                     : shape.enumeration ? program.spell(program.enums[shape.enumeration])
                                         : "int",
                     from, to, program.spell(main), value, channel);
}

std::string_view adviseOnCondition(const Program &program, ActionId fork, ActionId seen) {
  const ast::Program &ast = program.ast;
  const ast::StepId id = program.originOf(program.actions[fork]).step;
  const ast::Step &step = ast.steps[id];
  if (step.partOf == ast::Step::While && !ast.flow.acts(step.blocks[0]))
    return "a 'while' may never end, and that can be seen; use 'for' with a known bound, and leave "
           "it with 'break'";
  if (step.kind == ast::Step::Round || step.partOf == ast::Step::While)
    return "how often a loop sends or receives can be seen, so no 'break' hides it; use 'for' with "
           "a known bound and act alike in every round, or declassify the condition";
  if (seen && followsEachBlock(ast, id, program.originOf(program.actions[seen]).step))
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
    if (!program.dataOf(program.actions[action]).defines.contains(datum))
      continue;
    const std::span<const DataSource> sources =
        program.data.sources.slice(program.data.datums[datum].sources);
    const auto source = std::ranges::find_if(sources, [&](const DataSource &each) {
      return !theory.below(flow.level(id, action, each), bound);
    });
    assert(source != sources.end() && "a join is above a bound only if a part is");
    const std::vector<Note> notes = notesOnSource(unit, action, datum, *source);
    way.insert(way.begin(), notes.begin(), notes.end());
    way.resize(std::min(way.size(), mostNotes));
    taints = source->kind == DataSource::Running ? action : taints;
    datum = source->datum;
  }
  for (const DataParameter &parameter : proc.data)
    if (parameter.datum == datum && parameter.name)
      error.note(parameter.span,
                 fmt::format("'{}' has the level {}", program.spell(parameter),
                             unit.facts.logic->securities.spell(flow.level(id, datum))));
  error.notes.insert(error.notes.end(), way.begin(), way.end());
  return taints;
}

} // namespace sintegrity
