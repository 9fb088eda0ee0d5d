#include "passes.h"
#include "sintegrity/errors/advice.h"

namespace sintegrity {

void passes::checkPartners(Unit &unit) {
  const Program &program = unit.program;
  if (!program.main || !unit.facts.logic)
    return;
  const Call &exec = program.calls[program.expansions.exec];
  Logic &logic = *unit.facts.logic;
  if (!exec.callee.id || program.procs[exec.callee.id].faulty ||
      !logic.in(program.procs[exec.callee.id].theory.id))
    return;
  const Proc &main = program.procs[exec.callee.id];
  const TypeGraph &types = *unit.facts.types;
  // Channels of one type share their answer.
  std::map<std::pair<TypeClass, bool>, TypeId> choices;
  for (const Parameter &parameter : main.parameters) {
    const Grade label = logic.securities.under(exec, parameter.label);
    if (!label || label.confidentiality == label.integrity || !types.classOf(parameter.type))
      continue;
    const bool provided = &parameter == &main.provided();
    const auto [choice, fresh] = choices.try_emplace({types.classOf(parameter.type), provided});
    if (fresh)
      for (const Turn &turn : types.turns(parameter.type, provided))
        if (!choice->second && !turn.ours && types.shape(turn.type).isChoice() &&
            !types.isUniform(turn.type))
          choice->second = turn.type;
    if (choice->second)
      unit.diagnostics
          .report(code::noPartner, program.channels[parameter.channel].span,
                  program.spell(parameter.channel))
          .label(fmt::format("at {}, a tag may be secret, so it must not pick the protocol",
                             logic.securities.spell(label)))
          .note(types.shape(choice->second).span,
                "the other end sends these tags, and they go on with different types")
          .help(advice::equalContinuations);
  }
}

} // namespace sintegrity
