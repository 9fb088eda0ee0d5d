#include "sintegrity/kernel/data_flow.h"
#include "sintegrity/kernel/judgments.h"
#include "sintegrity/support/limits.h"

namespace sintegrity {
namespace {

/// Whether each label of the callee, and each term passed to it, has a value.
bool isKnown(const Core &core, Logic &logic, const Call &call) {
  if (!call.callee.id || call.open)
    return false;
  const Proc &callee = core.procs[call.callee.id];
  bool known = !callee.generic && logic.in(callee.theory.id) != nullptr;
  for (size_t slot = 0; slot < callee.slots(); ++slot)
    known = known && logic.securities.of(callee.label(slot));
  for (const TermId term : call.terms)
    known = known && logic.securities.of(term);
  return known;
}

/// Whether the program is still within `limits::joinedVariables`, with this rise.
bool affords(const Securities &securities, Grade before, Grade after, size_t &joined) {
  const auto width = [&](Security from, Security to) {
    const size_t size = to && to != from ? securities[to].variables.size() : 0;
    return size > 64 ? size : 0;
  };
  const size_t cost = std::max(width(before.confidentiality, after.confidentiality),
                               width(before.integrity, after.integrity));
  return cost == 0 || (joined += cost) <= limits::joinedVariables;
}

bool follow(const Core &core, const Judgments &judgments, ProcId own, Flow &flow, size_t &joined) {
  Logic &logic = *judgments.logic;
  const Proc &proc = core.procs[own];
  Entailment *theory = logic.in(proc.theory.id);
  if (!theory)
    return false;
  bool known = enterData(flow, logic.securities, own);
  for (const Parameter &parameter : proc.parameters)
    known &= bool(flow.label[parameter.channel] = logic.securities.of(parameter.label));
  if (!proc.actions.empty())
    flow.before[proc.actions[0]] = logic.securities.of(proc.start);
  for (const ActionId id : proc.actions) {
    const Action &action = core.actions[id];
    Grade running = flow.before[id];
    const Grade carrier = action.channel ? flow.label[action.channel] : Grade();
    if (const LevelId level = judgments.levelOfMessage(action, id))
      flow.ownLevels[id] = theory->join(Securities::of(level), carrier.integrity);
    if (action.receives())
      running = theory->join(running, heardOn(action, carrier));
    known &= followData(flow, *theory, id, running);
    if (action.receives() && !affords(logic.securities, flow.before[id], running, joined)) {
      flow.pastLimit = flow.pastLimit ? flow.pastLimit : id;
      running = {};
    }
    if (action.kind == Action::Receive)
      flow.label[action.bound] = carrier;
    if (action.calls() && isKnown(core, logic, core.calls[action.call]))
      flow.label[action.bound] =
          logic.securities.under(core.calls[action.call], core.callee(action).provided().label);
    if (action.continues())
      flow.before[id.next()] = running;
    if (const ActionId merge = action.kind == Action::Jump ? core.next(id) : ActionId())
      flow.before[merge] =
          core.actions[merge].previous == id ? running : theory->join(flow.before[merge], running);
    for (const Branch &branch : core.branches.slice(action.branches))
      flow.before[branch.actions[0]] = running;
    known = known && running && (!action.binds() || flow.label[action.bound]);
  }
  return known;
}

} // namespace

Grade Flow::after(ActionId action) const {
  const Action &here = core->actions[action];
  return before[here.continues() || !here.branches.empty() ? action.next() : action];
}

Flow computeFlow(const Core &core, const Judgments &judgments) {
  const Dependencies &data = judgments.data;
  Flow flow{&core, &data, Table<ChannelId, Grade>(core.channels.size()),
            Table<ActionId, Grade>(core.actions.size()),
            Table<DatumId, Security>(data.datums.size())};
  size_t joined = 0;
  for (const ProcId proc : core.procs.ids())
    flow.known.add(judgments.typing->wellFormed[proc] &&
                   follow(core, judgments, proc, flow, joined));
  return flow;
}

} // namespace sintegrity
