#include "leads.h"

namespace sintegrity {
namespace {

void addPath(const Program &program, const Mismatch &mismatch, size_t side,
             std::set<std::string> &labels) {
  labels.insert(program.spell(program.branches[mismatch.branches[side]]));
  for (const ActionId id :
       pathWithin(program, mismatch, side, side == 0 ? mismatch.left : mismatch.right))
    for (const Decision &decision : program.origins.decisions.slice(program.originOf(id).decisions))
      for (const NamedValue &each : decision.values)
        labels.insert(each.value.spell(program.names));
}

} // namespace

Leads leadsIn(const Unit &unit) {
  const Program &program = unit.program;
  Leads leads{.isRejected = !unit.accepted()};
  const auto addChannel = [&](ActionId action) {
    if (const ChannelId channel = program.actions[action].channel)
      leads.channels.insert(program.spell(channel));
  };
  for (const Failure &failure : unit.facts.failures) {
    if (!failure.mismatch) {
      addChannel(failure.action);
      continue;
    }
    addChannel(failure.mismatch->left);
    addChannel(failure.mismatch->right);
    for (size_t side = 0; side < 2; ++side)
      addPath(program, *failure.mismatch, side, leads.labels[side]);
  }
  return leads;
}

} // namespace sintegrity
