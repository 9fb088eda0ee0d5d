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
        proc_(program_.procs[id]), theory_(*unit.facts.logic->in(proc_.theory.id)),
        parameters_(data_.datumsOf(id)) {}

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
    before_.clear();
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
    if (before_.empty())
      findLevelsBefore();
    return before_[location];
  }
  Taint join(Taint a, Taint b) { return a && b ? theory_.join(a, b) : a ? a : b; }
  bool grows(Taint a, Taint b) { return b && (!a || !theory_.below(b, a)); }
  Taint through(Taint taint, const Instruction &at) {
    return at.assignment.empty() ? taint : join(taint, flow_.before[action_].confidentiality);
  }
  static void spend(uint64_t /*work*/) {}

private:
  /// The latest datum of each register on the way to the action. Earlier actions are not asked
  /// again.
  void findLevelsBefore() {
    ActionId id = program_.actions[action_].previous;
    for (; id && id != known_; id = program_.actions[id].previous)
      for (const DatumId datum : data_.definedBy(id))
        before_.try_emplace(data_.datums[datum].location, flow_.levels[datum]);
    if (id)
      before_.insert(knownLevels_.begin(), knownLevels_.end());
    for (size_t i = 0; i < proc_.data.size(); ++i)
      before_.try_emplace(proc_.data[i].location, flow_.levels[parameters_[i]]);
    known_ = program_.actions[action_].previous;
    knownLevels_ = before_;
  }

  const Program &program_;
  const Dependencies &data_;
  const Flow &flow_;
  const Proc &proc_;
  Entailment &theory_;
  IdRange<DatumId> parameters_;
  ActionId action_;
  std::map<RegisterId, Security> before_;
  ActionId known_;
  std::map<RegisterId, Security> knownLevels_;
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
