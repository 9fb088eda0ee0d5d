#include "sintegrity/runtime/channel_usage.h"

#include <algorithm>
#include <set>

namespace sintegrity {
namespace {

bool isIn(const Executable &code, ChannelId channel, uint32_t slot) {
  return channel && code.operations.slot(channel) == slot;
}

} // namespace

void ChannelUsage::addNext(SlotAt at, std::vector<SlotAt> &pending) const {
  const ActionId id = at.first;
  const uint32_t slot = at.second;
  const Program &program = code_.program;
  const Action &action = program.actions[id];
  if (action.calls()) {
    const auto arguments = program.argumentsOf(action);
    const auto passed = std::ranges::find_if(
        arguments, [&](const Ref<ChannelId> &argument) { return isIn(code_, argument.id, slot); });
    const ActionId entry = program.callee(action).actions[0];
    if (passed != arguments.end())
      pending.emplace_back(entry, passed - arguments.begin() + 1);
    else
      pending.emplace_back(program.actions[id.next()].kind == Action::Forward ? entry : id.next(),
                           slot);
  } else if (action.continues() || action.kind == Action::Jump) {
    pending.emplace_back(program.next(id), slot);
  }
  for (const BranchId branch : action.branches)
    pending.emplace_back(program.branches[branch].actions[0], slot);
}

bool ChannelUsage::may(Action::Kind harmless, SlotAt start) {
  if (const auto answer = known_.find({harmless, start}); answer != known_.end())
    return answer->second;
  std::set<SlotAt> seen;
  for (std::vector pending{start}; !pending.empty(); ++spent_) {
    const SlotAt at = pending.back();
    pending.pop_back();
    if (!seen.insert(at).second)
      continue;
    const Action &action = code_.program.actions[at.first];
    const bool ignored =
        (harmless == Action::Select ? action.selects() : action.kind == harmless) ||
        action.calls() ||
        action.kind == (harmless == Action::Select ? Action::Close : Action::Input);
    if (!ignored && (isIn(code_, action.channel, at.second) ||
                     isIn(code_, action.given, at.second) || isIn(code_, action.bound, at.second)))
      return known_[{harmless, start}] = true;
    addNext(at, pending);
  }
  for (const SlotAt &at : seen)
    known_[{harmless, at}] = false;
  return false;
}

} // namespace sintegrity
