#include "sintegrity/analysis/facts.h"

namespace sintegrity {
namespace {

/// Whether each label of the callee, and each term passed to it, has a value.
bool isKnown(const Program &program, Logic &logic, const Call &call) {
  if (!call.callee.id || program.isOpen(call))
    return false;
  const Proc &callee = program.procs[call.callee.id];
  bool known = logic.in(callee.theory.id) && logic.securities.of(callee.start);
  for (const Parameter &parameter : callee.parameters)
    known = known && logic.securities.of(parameter.label);
  for (const TermId term : call.terms)
    known = known && logic.securities.of(term);
  return known;
}

bool follow(const Program &program, Logic &logic, const Proc &proc, Flow &flow) {
  Entailment *theory = logic.in(proc.theory.id);
  if (!theory)
    return false;
  bool known = true;
  for (const Parameter &parameter : proc.parameters)
    known &= bool(flow.label[parameter.channel] = logic.securities.of(parameter.label));
  for (const ActionId id : proc.actions) {
    const Action &action = program.actions[id];
    Grade running = flow.before[id] =
        action.previous ? flow.after[action.previous] : logic.securities.of(proc.start);
    const Grade carrier = action.channel.id ? flow.label[action.channel.id] : Grade();
    if (action.receives())
      running = theory->join(running, carrier);
    if (action.kind == Action::Receive)
      flow.label[action.other.id] = carrier;
    if (action.kind == Action::Spawn && isKnown(program, logic, program.calls[action.call]))
      flow.label[action.other.id] = logic.securities.under(program.calls[action.call],
                                                           program.callee(action).provided().label);
    flow.after[id] = running;
    known = known && running && (!action.binds() || flow.label[action.other.id]);
  }
  return known;
}

} // namespace

Flow computeFlow(const Program &program, Logic &logic) {
  Flow flow{Table<ChannelId, Grade>(program.channels.size()),
            Table<ActionId, Grade>(program.actions.size()),
            Table<ActionId, Grade>(program.actions.size()),
            {}};
  for (const Proc &proc : program.procs)
    flow.known.add(follow(program, logic, proc, flow));
  return flow;
}

} // namespace sintegrity
