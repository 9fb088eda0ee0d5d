#include "data_facts.h"

#include "sintegrity/kernel/taint_walk.h"
#include "sintegrity/values/data_text.h"

namespace sintegrity::ide {
namespace {

/// Gives the names in one labelled process their levels, in one pass over its body.
class LevelFinder {
public:
  LevelFinder(const Unit &unit, ProcId id)
      : program_(unit.program), data_(unit.facts.data), flow_(*unit.facts.flow),
        proc_(program_.procs[id]), theory_(*unit.facts.logic->in(proc_.theory.id)) {
    for (size_t i = 0; i < proc_.data.size(); ++i)
      assign(data_.datumsOf(id)[i]);
  }

  /// The probes are those of one action.
  template <class Add> void atAction(std::span<const Probe> probes, const Add &add) {
    const ActionId id = proc_.actions[probes[0].position];
    const CodeId code = program_.dataOf(program_.actions[id]).code;
    const std::span<const Instruction> instructions =
        code ? program_.data.code[code] : std::span<const Instruction>();
    std::multimap<uint32_t, const Probe *> byPlace;
    for (const Probe &probe : probes)
      byPlace.emplace(probe.pc, &probe);
    action_ = id;
    walkTo(program_.actions[id].previous);
    std::map<uint32_t, std::pair<SortId, Security>> found;
    TaintWalk walk(instructions, program_.registersOf(proc_), *this);
    walk.run([&](uint32_t pc) {
      for (auto [each, end] = byPlace.equal_range(pc); each != end; ++each)
        found[each->second->offset] = {each->second->sort, walk.taintOf(each->second->location)};
    });
    for (const auto &[offset, what] : found)
      add(offset, what.first, what.second);
  }

  // Levels, as the domain of a `TaintWalk`.
  using Taint = Security;
  Taint entry(RegisterId location) {
    const std::vector<Security> &levels = assigned_[location];
    return levels.empty() ? Security() : levels.back();
  }
  Taint join(Taint a, Taint b) { return a && b ? theory_.join(a, b) : a ? a : b; }
  bool grows(Taint a, Taint b) { return b && (!a || !theory_.below(b, a)); }
  Taint through(Taint taint, const Instruction &at) {
    return at.assignment.empty() ? taint : join(taint, flow_.before[action_].confidentiality);
  }
  static void spend(uint64_t /*work*/) {}

private:
  void assign(DatumId id) { assigned_[data_.datums[id].location].push_back(flow_.levels[id]); }

  /// Makes `path_` end at an action. The part that the old path shares with it is not walked again.
  void walkTo(ActionId last) {
    std::vector<ActionId> ahead;
    for (; last && !std::binary_search(path_.begin(), path_.end(), last);
         last = program_.actions[last].previous)
      ahead.push_back(last);
    for (; !path_.empty() && path_.back() != last; path_.pop_back())
      for (const DatumId datum : data_.definedBy(path_.back()))
        assigned_[data_.datums[datum].location].pop_back();
    for (; !ahead.empty(); ahead.pop_back())
      for (const DatumId datum : data_.definedBy(path_.emplace_back(ahead.back())))
        assign(datum);
  }

  const Program &program_;
  const Dependencies &data_;
  const Flow &flow_;
  const Proc &proc_;
  Entailment &theory_;
  ActionId action_;
  /// The actions on the way to that one, and the level of each assignment on that way.
  std::vector<ActionId> path_;
  std::map<RegisterId, std::vector<Security>> assigned_;
};

} // namespace

std::map<uint32_t, std::set<std::string>> dataByOffset(const Unit &unit) {
  const Program &program = unit.program;
  const std::optional<Flow> &flow = unit.facts.flow;
  std::map<uint32_t, std::set<std::string>> found;
  const auto add = [&](uint32_t offset, SortId sort, Security level) {
    found[offset].insert(spellSort(program.data.sorts, sort) +
                         (level ? "[" + unit.facts.logic->securities.spell(level) + "]" : ""));
  };
  std::map<ProcId, std::map<uint32_t, std::vector<Probe>>> probes;
  for (const Probe &probe : program.origins.probes)
    probes[probe.proc][probe.position].push_back(probe);
  const auto isLabelled = [&](ProcId id) { return flow && flow->known[id]; };
  std::set<ProcId> labelled;
  for (const ProcId id : program.procs.ids())
    if (isLabelled(id) && program.registersOf(program.procs[id]).size() > 0) {
      labelled.insert(program.original(id));
      LevelFinder finder(unit, id);
      for (const auto &entry : probes[program.original(id)])
        finder.atAction(entry.second, add);
    }
  for (const Probe &probe : program.origins.probes)
    if (!labelled.contains(probe.proc))
      add(probe.offset, probe.sort, {});
  for (const ProcId id : program.procs.ids()) {
    const Proc &proc = program.procs[id];
    const auto addDatum = [&](DatumId datum) {
      if (const Datum &own = unit.facts.data.datums[datum];
          program.registersOf(proc)[own.location].name &&
          (isLabelled(id) || !labelled.contains(program.original(id))))
        add(own.span.begin, own.sort, isLabelled(id) ? flow->levels[datum] : Security());
    };
    const IdRange<DatumId> datums = unit.facts.data.datumsOf(id);
    for (size_t i = 0; i < std::min(proc.data.size(), datums.size()); ++i)
      if (proc.data[i].type)
        addDatum(datums[i]);
    for (const ActionId action : proc.actions)
      if (program.actions[action].kind == Action::Input)
        addDatum(unit.facts.data.definedBy(action)[0]);
  }
  return found;
}

} // namespace sintegrity::ide
