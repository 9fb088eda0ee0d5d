#include "sintegrity/analysis/context.h"

#include "sintegrity/ir/printer.h"

namespace sintegrity {

Context contextAt(const Program &program, const Facts &facts, const Proc &proc, ActionId action) {
  Context context;
  for (const Parameter &parameter : proc.parameters)
    context[parameter.channel] = parameter.type;
  for (const ActionId id : program.pathTo(program.actions[action].previous)) {
    const Action &past = program.actions[id];
    const TypeId type = facts.typing->type[id];
    const Type &shape = facts.types->shape(type);
    if (past.kind == Action::Select || past.kind == Action::Send || past.kind == Action::Receive)
      context[past.channel] = facts.types->after(shape, past.tag);
    else if (past.kind == Action::Case)
      context[past.channel] =
          facts.types->after(shape, program.branches[program.branchHolding(past, action)].name);
    program.forEachConsumed(past, [&](ChannelId gone) { context.erase(gone); });
    if (past.binds())
      context[past.other] = past.kind == Action::Spawn ? type : shape.payload;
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
