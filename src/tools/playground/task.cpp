#include "task.h"

#include "sintegrity/support/text.h"
#include "sintegrity/verify/equivalence.h"

namespace sintegrity::playground {
namespace {

constexpr size_t depthOfTask = 6;

std::string changedPolicy(const Executable &program, const Executable &solution) {
  const Configuration own = initialConfiguration(program, 0);
  for (const Port &wanted : initialConfiguration(solution, 0).ports) {
    if (wanted.isHidden)
      continue;
    const PortId id = portNamed(own, wanted.name);
    if (!id || program.spell(own.ports[id].label) != solution.spell(wanted.label))
      return fmt::format("the policy must stay, with the label {} on '{}'.",
                         solution.spell(wanted.label), wanted.name);
    if (own.ports[id].programProvides != wanted.programProvides ||
        !haveOneProtocol(program, own.ports[id].type, solution, wanted.type))
      return fmt::format("the protocol of '{}' must stay as it is.", wanted.name);
  }
  const auto orderOf = [](const Executable &code) {
    std::set<std::pair<std::string, std::string>> pairs;
    for (const LevelId level : code.lattice.levels())
      for (const LevelId above : code.lattice.covers(level))
        pairs.emplace(code.program.spell(code.program.levels[level]),
                      code.program.spell(code.program.levels[above]));
    return pairs;
  };
  return orderOf(program) == orderOf(solution) ? "" : "the levels must stay as they are.";
}

/// The labels of each process that runs, and that has a full header with variables in it.
std::map<std::string, std::string> promisesOf(const Executable &code) {
  std::map<std::string, std::string> headers;
  const Securities &securities = code.unit.facts.logic->securities;
  for (const OperationId id : code.operations.ids())
    if (const Action &action = code.program.actions[code.operations[id].source.action];
        action.kind == Action::Spawn)
      if (const Proc &proc = code.program.callee(action);
          !code.program.originOf(proc).generic &&
          !code.program.theories[proc.theory.id].variables.empty())
        headers[code.program.spell(proc)] =
            joined(proc.parameters, " ", [&](const Parameter &each) {
              return securities.spell(securities.of(each.label));
            });
  return headers;
}

std::string quoted(const std::vector<std::string> &words) {
  return words.empty() ? "nothing" : "“" + clip(joined(words, ", "), 120) + "”";
}

} // namespace

std::string shortfallOf(const Executable &program, const Executable &solution) {
  if (std::string why = changedPolicy(program, solution); !why.empty())
    return why;
  std::map<std::string, std::string> promised = promisesOf(program);
  for (const auto &[name, header] : promisesOf(solution))
    if (promised[name] != header)
      return fmt::format("'{}' must stay in use, with its full header.", name);
  const Equivalence found = compareOutputs(solution, program, depthOfTask);
  if (found.result != Result::Refuted)
    return found.result == Result::Proved
               ? ""
               : "it could not be compared with the solution; does some loop go on with no input?";
  const std::string given = joined(found.inputs, " ", [](const auto &each) {
    return each.first + "=" + joined(each.second, ",");
  });
  return fmt::format("given {}, it should send {} on '{}', but sends {}.",
                     given.empty() ? "no input" : given, quoted(found.sent[0]), found.channel,
                     quoted(found.sent[1]));
}

} // namespace sintegrity::playground
