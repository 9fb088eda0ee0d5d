#include "body_levels.h"

#include "sintegrity/kernel/data_flow.h"

namespace sintegrity::certify {

Levels labelIn(const Executable &code, Instance instance, const Label &label) {
  const Levels known = code.evaluate(label, instance.proc, instance.levels);
  return known ? known : Levels{Lattice::top(), Lattice::top()};
}

BodyLevels::BodyLevels(const Executable &code, Summaries &summaries, Instance instance,
                       OperationId entry)
    : code_(code), summaries_(summaries), instance_(instance),
      proc_(code.program.procs[instance.proc]) {
  for (const Parameter &used : proc_.used())
    bind(used.channel, labelIn(code, instance, used.label));
  bind(proc_.provided().channel, labelIn(code, instance, proc_.provided().label));
  sortOperations(entry);

  std::map<OperationId, State> arrived{{entry, {labelIn(code, instance, proc_.start), {}}}};
  for (const DataParameter &parameter : proc_.data)
    arrived[entry].held[parameter.location] =
        labelIn(code, instance, parameter.label).confidentiality;
  for (const OperationId id : order) {
    State state = std::move(arrived.extract(id).mapped());
    if (waysIn_[id] > 1)
      merges.push_back({id, state});
    follow(code.operations[id], state);
    for (const OperationId next : code.operations.successorsOf(code.operations[id]))
      if (const auto [sum, isFirst] = arrived.try_emplace(next, state); !isFirst)
        meet(sum->second, state);
  }
}

void BodyLevels::sortOperations(OperationId entry) {
  for (std::vector<OperationId> pending{entry}; !pending.empty();) {
    const OperationId id = pending.back();
    pending.pop_back();
    for (const OperationId next : code_.operations.successorsOf(code_.operations[id]))
      if (waysIn_[next]++ == 0)
        pending.push_back(next);
  }
  std::map<OperationId, uint32_t> waiting = waysIn_;
  for (std::vector<OperationId> ready{entry}; !ready.empty();) {
    order.push_back(ready.back());
    ready.pop_back();
    for (const OperationId next : code_.operations.successorsOf(code_.operations[order.back()]))
      if (--waiting[next] == 0)
        ready.push_back(next);
  }
  assert(order.size() == waysIn_.size() + 1 && "a body has no cycle");
}

void BodyLevels::bind(ChannelId channel, Levels label) {
  if (variables.try_emplace(channel, labels.size()).second)
    labels.push_back(label);
}

Instance BodyLevels::calleeOf(const Action &call) const {
  return {code_.program.calls[call.call].callee.id, code_.instantiate(call.call, instance_.levels)};
}

LevelId BodyLevels::messageLevel(ActionId id) const {
  const Action &action = code_.program.actions[id];
  const LevelId own = code_.unit.facts.levelOfMessage(action, id);
  return own ? own : labelOf(action.channel).confidentiality;
}

void BodyLevels::follow(const Operation &operation, State &state) {
  const Program &program = code_.program;
  const Action &action = program.actions[operation.source.action];
  const RegisterId result = program.dataOf(action).result.id;
  LevelId &secrecy = state.running.confidentiality;
  if (action.receives())
    state.running = code_.join(state.running, heardOn(action, labelOf(action.channel)));
  if (action.kind == Action::Receive)
    bind(action.bound, labelOf(action.channel));
  else if (action.calls())
    bind(action.bound, labelIn(code_, calleeOf(action), program.callee(action).provided().label));
  else if (action.kind == Action::Input)
    state.held[result] = code_.lattice.join(secrecy, messageLevel(operation.source.action));
  else if (action.kind == Action::Release)
    state.held[result] = labelOf(action.channel).integrity;
  else if (action.kind == Action::Compute)
    compute(summaries_.of(program.codeIdAt(operation.source), proc_), state);
  else if (action.tests() && state.held.contains(program.operandsOf(action)[0].id))
    code_.lattice.joinInto(secrecy, state.held[program.operandsOf(action)[0].id]);
}

void BodyLevels::compute(const CodeSummary &summary, State &state) const {
  std::vector<std::pair<RegisterId, LevelId>> outputs;
  for (const auto &[target, inputs] : summary) {
    LevelId level = state.running.confidentiality;
    for (const RegisterId input : inputs) {
      const auto found = state.held.find(input);
      level =
          level && found != state.held.end() ? code_.lattice.join(level, found->second) : LevelId();
    }
    outputs.emplace_back(target, level);
  }
  for (const auto &[target, level] : outputs)
    if (level)
      state.held[target] = level;
    else
      state.held.erase(target);
}

void BodyLevels::meet(State &sum, const State &way) const {
  sum.running = code_.join(sum.running, way.running);
  std::erase_if(sum.held, [&](const auto &entry) { return !way.held.contains(entry.first); });
  for (auto &[id, level] : sum.held)
    code_.lattice.joinInto(level, way.held.at(id));
}

} // namespace sintegrity::certify
