#include "sintegrity/errors/release_advice.h"

#include "sintegrity/analysis/context.h"
#include "sintegrity/ast/printer.h"
#include "sintegrity/support/text.h"

#include <algorithm>
#include <set>

namespace sintegrity {
namespace {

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

} // namespace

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

} // namespace sintegrity
