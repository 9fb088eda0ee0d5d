#include "sintegrity/analysis/context.h"

#include "sintegrity/ir/printer.h"

namespace sintegrity {

Context contextAt(const Program &program, const Facts &facts, const Proc &proc, ActionId action) {
  Context context;
  for (const Parameter &parameter : proc.parameters)
    context[parameter.channel] = parameter.type;
  const std::vector<ActionId> path = program.pathTo(action);
  for (size_t i = 0; i + 1 < path.size(); ++i) {
    const ActionId id = path[i];
    const Action &past = program.actions[id];
    if (past.isSilent())
      continue;
    const TypeId type = facts.typing->type[id];
    const Type &shape = facts.types->shape(type);
    if (past.sends() || past.kind == Action::Receive || past.kind == Action::Input)
      context[past.channel] = facts.types->after(shape, past.tag);
    else if (past.kind == Action::Case)
      context[past.channel] = facts.types->after(
          shape, program.branches[program.branchHolding(past, path[i + 1])].name);
    program.forEachConsumed(past, [&](ChannelId gone) { context.erase(gone); });
    if (past.binds())
      context[past.bound] = past.calls() ? type : shape.payload;
  }
  return context;
}

std::string spellBinding(const Program &program, const Facts &facts, ChannelId channel,
                         TypeId type) {
  const Grade label = facts.flow ? facts.flow->label[channel] : Grade();
  return program.spell(channel) + " : " + (type ? spell(program, type) : "?") +
         (label ? facts.logic->securities.spell(label) : "");
}

} // namespace sintegrity
