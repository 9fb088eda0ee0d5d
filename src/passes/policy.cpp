// The part of `session` that checks the sorts of the release policy, by compiling it.
#include "passes.h"
#include "sintegrity/analysis/inputs.h"
#include "sintegrity/values/policy_code.h"

namespace sintegrity {
namespace {

std::optional<size_t> depthOf(Unit &unit) {
  constexpr size_t byDefault = 4;
  const std::vector<ast::Constant> &depths = unit.ast.policy.depths;
  if (depths.empty())
    return byDefault;
  const std::optional<int64_t> depth = unit.constants.number(depths[0].value, {}, "a depth");
  if (depth && 1 <= *depth && *depth <= int64_t{limits::policyDepth})
    return *depth;
  if (depth)
    unit.diagnostics
        .report(code::badExpression, unit.ast.spanOf(depths[0].value),
                fmt::format("this depth is {}", *depth))
        .help(fmt::format("it is the number of inputs on a channel with no end, from 1 to {}",
                          limits::policyDepth));
  return std::nullopt;
}

} // namespace

void passes::checkPolicy(Unit &unit) {
  Program &program = unit.program;
  if (unit.ast.policy.extent.empty() || !unit.lowered() || !program.calls[program.main].callee.id ||
      program.mainProc().faulty)
    return;
  const TypeGraph &types = *unit.facts.types;
  std::map<Name, const Parameter *> channels;
  for (const Parameter &parameter : program.mainProc().parameters) {
    if (!types.classOf(parameter.type))
      return;
    channels[program.channels[parameter.channel].name] = &parameter;
  }
  const std::optional<size_t> depth = depthOf(unit);
  if (!depth)
    return;
  PolicyCode code(
      unit.ast, program.data.sorts, unit.budget, unit.constants, *depth, [&](Name name) {
        const auto channel = channels.find(name);
        return channel == channels.end()
                   ? std::vector<SortId>()
                   : sortsOfInputs(program, types, channel->second->type,
                                   channel->second == &program.mainProc().provided(), *depth);
      });
  for (const ast::Allow &allow : unit.ast.policy.allows)
    try {
      code.compile(allow);
      code.compilation.assembler.truncate(0);
      if (const std::optional<Fault> fault = std::exchange(code.compilation.fault, std::nullopt))
        unit.constants.report(*fault);
    } catch (const PastLimit &past) {
      if (!unit.hasErrors())
        unit.diagnostics.report(code::limitExceeded, allow.span, past.limit)
            .help("each round of an 'allow' is a copy; lower the depth, or allow less in each");
      return;
    }
}

} // namespace sintegrity
