#include "leads.h"

namespace sintegrity {
namespace {

void addPath(const Program &program, ActionId caseAction, ActionId end,
             std::set<std::string> &labels) {
  labels.insert(
      program.spell(program.branches[program.branchHolding(program.actions[caseAction], end)]));
  for (ActionId id = end; id != caseAction; id = program.actions[id].previous)
    for (const Decision &decision :
         program.origins.decisions.slice(program.originOf(program.actions[id]).decisions))
      for (const NamedValue &each : decision.values)
        labels.insert(each.value.spell(program.names));
}

} // namespace

Leads leadsIn(const Unit &unit) {
  const Program &program = unit.program;
  Leads leads;
  const auto addChannel = [&](ActionId action) {
    if (const ChannelId channel = program.actions[action].channel)
      leads.channels.insert(program.spell(channel));
  };
  for (const Failure &failure : unit.facts.failures) {
    if (!failure.mismatch) {
      addChannel(failure.action);
      continue;
    }
    const auto [caseAction, left, right] = *failure.mismatch;
    addChannel(left);
    addChannel(right);
    addPath(program, caseAction, left, leads.labels[0]);
    addPath(program, caseAction, right, leads.labels[1]);
  }
  return leads;
}

} // namespace sintegrity
