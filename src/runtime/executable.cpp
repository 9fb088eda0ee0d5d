#include "sintegrity/runtime/executable.h"

#include "sintegrity/values/data_text.h"

namespace sintegrity {

Executable::Executable(const Unit &unit)
    : unit(unit), program(unit.program), types(*unit.facts.types),
      lattice(unit.facts.logic->lattice), operations(unit),
      securities_(unit.facts.logic->securities), callerTheories_(program.calls.size()) {
  for (const Proc &proc : program.procs)
    for (const Action &action : program.actions.slice(proc.actions)) {
      if (action.call)
        callerTheories_[action.call] = proc.theory.id;
      if (action.call && program.calls[action.call].open && program.originOf(proc).generic)
        unfilled_.insert(action.call);
    }
}

std::span<const int64_t> Executable::wordsOf(const Process &process, RegisterId id) const {
  const Proc &proc = program.procs[process.proc];
  return std::span(process.frame)
      .subspan(operations.layoutOf(proc).addresses[id],
               program.data.sorts[program.registersOf(proc)[id].sort].words);
}

const std::vector<RegisterId> &Executable::liveData(ProcId id, ActionId action) const {
  const Dependencies &data = unit.facts.data;
  const IdRange<DatumId> datums = data.datumsOf(id);
  const Proc &proc = program.procs[id];
  std::vector<IdRange<ActionId>> &lifetimes = lifetimes_[id];
  if (lifetimes.empty()) {
    lifetimes.resize(datums.size());
    for (const ActionId each : proc.actions) {
      const auto use = [&](DatumId datum) {
        if (datum)
          lifetimes[datums.position(datum)].last = each.index + 1;
      };
      for (const DatumId operand : data.operandsOf(each))
        use(operand);
      for (const DatumId datum : data.definedBy(each)) {
        lifetimes[datums.position(datum)].first = each.index + 1;
        for (const DataSource &source : data.sourcesOf(datum))
          use(source.datum);
      }
    }
  }
  const auto [entry, isNew] = live_.try_emplace(action);
  for (size_t i = 0; isNew && i < lifetimes.size(); ++i)
    if (lifetimes[i].contains(action))
      entry->second.push_back(data.datums[datums[i]].location);
  return entry->second;
}

InstanceId Executable::instantiate(CallId call, InstanceId caller) const {
  const IdRange<TermId> terms = program.calls[call].terms;
  if (program.calls[call].open && unfilled_.contains(call))
    return {};
  if (!program.calls[call].bracketed &&
      !program.theories[program.procs[program.calls[call].callee.id].theory.id].variables.empty())
    return {};
  if (terms.empty() &&
      callerTheories_[call] == program.procs[program.calls[call].callee.id].theory.id)
    return caller;
  InstanceId &known = instantiated_[pairKey(call, caller)];
  if (known)
    return known;
  std::vector<LevelId> levels;
  levels.reserve(terms.size());
  for (const TermId term : terms)
    levels.push_back(evaluate(securities_.of(term), callerTheories_[call], caller));
  InstanceId &id = instanceIds_[levels];
  if (!id)
    id = instances_.add(std::move(levels));
  return known = id;
}

LevelId Executable::evaluate(Security security, TheoryId theory, InstanceId instance) const {
  if (!security)
    return {};
  LevelId level = securities_[security].level;
  for (const VariableId variable : securities_[security].variables) {
    const LevelId value =
        instance ? instances_[instance][program.theories[theory].variables.position(variable)]
                 : LevelId();
    if (!value)
      return {};
    lattice.joinInto(level, value);
  }
  return level;
}

Levels Executable::join(Levels a, Levels b) const {
  if (!a || !b)
    return {};
  return {lattice.join(a.confidentiality, b.confidentiality),
          lattice.join(a.integrity, b.integrity)};
}

Levels Executable::evaluate(Grade grade, ProcId proc, InstanceId instance) const {
  const TheoryId theory = program.procs[proc].theory.id;
  return {evaluate(grade.confidentiality, theory, instance),
          evaluate(grade.integrity, theory, instance)};
}

std::string Executable::spell(Levels levels) const {
  if (!levels)
    return levels.confidentiality
               ? "[" + program.spell(program.levels[levels.confidentiality]) + "]"
               : "[?]";
  return securities_.spell(
      Grade{Securities::of(levels.confidentiality), Securities::of(levels.integrity)});
}

std::string Executable::spell(const Message &message) const {
  if (message.kind == Message::Data)
    return spellData(program.data.sorts, message.payload->sort, message.payload->words);
  if (message.kind == Message::Label)
    return program.names[message.label];
  return message.kind == Message::Close ? "close" : "channel";
}

} // namespace sintegrity
