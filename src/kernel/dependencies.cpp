#include "sintegrity/kernel/dependencies.h"

#include "sintegrity/kernel/taint_walk.h"

#include <set>

namespace sintegrity {

RegisterSets::Taint RegisterSets::entry(RegisterId id) { return all_.since(all_.add(id).index); }

RegisterSets::Taint RegisterSets::join(Taint a, Taint b) {
  if (a.empty() || b.empty() || (a.first == b.first && a.last == b.last))
    return a.empty() ? b : a;
  spend(a.size() + b.size());
  const uint32_t first = all_.extend(a.size() + b.size()).first;
  const auto end = std::ranges::set_union(all_.slice(a), all_.slice(b), all_.begin() + first).out;
  const size_t size = end - all_.begin() - first;
  const bool isNew = size > std::max(a.size(), b.size());
  all_.truncate(isNew ? first + size : first);
  return isNew ? all_.since(first) : size == a.size() ? a : b;
}

CodeSummary summarize(std::span<const Instruction> code, const Registers &registers,
                      Budget &budget) {
  RegisterSets sets(budget);
  TaintWalk walk(code, registers, sets);
  walk.run([](uint32_t) {});
  CodeSummary summary;
  for (const auto &entry : walk.written())
    if (!registers[entry.first].isScratch) {
      const std::span<const RegisterId> inputs = sets[walk.taintOf(entry.first)];
      sets.spend(2 * inputs.size());
      summary[entry.first].assign(inputs.begin(), inputs.end());
    }
  return summary;
}

const CodeSummary &Summaries::of(CodeId code, const Proc &proc) {
  const auto [entry, isNew] = known_.try_emplace(pairKey(code, proc.registers));
  // Expansion has paid for the same work.
  if (Budget unlimited(UINT64_MAX); isNew)
    entry->second = summarize(core_.data.code[code], core_.registersOf(proc), unlimited);
  return entry->second;
}

namespace {

/// Goes through a body in preorder, and keeps the datum that each register has on the path.
class DataDeriver {
public:
  DataDeriver(const Core &core, const Proc &proc, Summaries &summaries, Dependencies &found)
      : core_(core), proc_(proc), registers_(core.registersOf(proc)), summaries_(summaries),
        found_(found), marks_(proc.actions.size()) {}

  ActionId run() {
    // A body that could not be expanded has given its parameters no registers.
    for (const DataParameter &parameter : proc_.data)
      if (parameter.location)
        assign(parameter.location, define(parameter, parameter.location, {}));
    for (const ActionId id : proc_.actions) {
      const Action &action = core_.actions[current_ = id];
      if (action.kind == Action::Merge)
        undoTo(markAt(core_.forkOf(id)));
      else if (action.previous && core_.actions[action.previous].forks())
        undoTo(markAt(action.previous));
      const uint32_t operands = found_.operands.size();
      const uint32_t datums = found_.datums.size();
      derive(action);
      found_.ofAction[id] = {found_.operands.since(operands), found_.datums.since(datums)};
      if (action.forks())
        markAt(id) = {trail_.size(), merge_};
    }
    return unassigned_;
  }

private:
  /// It holds until the next Merge.
  struct Assignment {
    DatumId datum;
    ActionId merge;
  };
  struct Mark {
    size_t trail;
    ActionId merge;
  };

  Mark &markAt(ActionId fork) { return marks_[proc_.actions.position(fork)]; }

  DatumId datumIn(RegisterId id) const {
    const auto found = assignments_.find(id.index);
    return found != assignments_.end() && found->second.merge == merge_ ? found->second.datum
                                                                        : DatumId();
  }

  /// An unassigned register stands for a datum of its own, so that the tables stay whole.
  DatumId read(const Ref<RegisterId> &operand) {
    if (const DatumId datum = datumIn(operand.id))
      return datum;
    unassigned_ = unassigned_ ? unassigned_ : current_;
    return define(operand, operand.id, {{DataSource::Running}});
  }

  void assign(RegisterId id, DatumId datum) {
    trail_.emplace_back(id, std::exchange(assignments_[id.index], {datum, merge_}));
  }

  void undoTo(Mark mark) {
    for (; trail_.size() > mark.trail; trail_.pop_back())
      assignments_[trail_.back().first.index] = trail_.back().second;
    merge_ = mark.merge;
  }

  DatumId define(const Word &word, RegisterId location, const std::vector<DataSource> &sources) {
    return found_.datums.add(
        {word, registers_[location].sort, location, found_.sources.append(sources)});
  }

  void derive(const Action &action) {
    const DataAction &data = core_.dataOf(action);
    if (action.kind == Action::Merge)
      return merge(action);
    for (const Ref<RegisterId> &operand : core_.operandsOf(action))
      found_.operands.add(read(operand));
    if (action.kind == Action::Release)
      assign(data.result.id, define(data.result, data.result.id, {{DataSource::Message}}));
    else if (action.kind == Action::Input)
      assign(data.result.id,
             define(data.result, data.result.id, {{DataSource::Running}, {DataSource::Message}}));
    if (data.code)
      compute(summaries_.of(data.code, proc_));
    if (action.kind == Action::Jump) {
      std::vector<DatumId> &brought = arrivals_[core_.next(current_)].emplace_back();
      for (const Ref<RegisterId> &expected : core_.operandsOf(core_.actions[core_.next(current_)]))
        brought.push_back(read(expected));
    }
  }

  /// What may be made from an unassigned register is unassigned itself.
  void compute(const CodeSummary &summary) {
    std::vector<std::pair<RegisterId, DatumId>> outputs;
    std::vector<DataSource> sources;
    for (const auto &[target, inputs] : summary) {
      sources.clear();
      for (const RegisterId input : inputs)
        sources.push_back({DataSource::Made, datumIn(input)});
      const bool isAssigned =
          std::ranges::all_of(sources, [](DataSource each) { return bool(each.datum); });
      sources.push_back({DataSource::Running});
      outputs.emplace_back(
          target, isAssigned ? define({registers_[target].name, {}}, target, sources) : DatumId());
    }
    for (const auto &[target, datum] : outputs)
      assign(target, datum);
  }

  /// A register that the ways assign differently gets a new datum, made from each of theirs.
  void merge(const Action &action) {
    const std::vector<std::vector<DatumId>> ways = std::move(arrivals_.extract(current_).mapped());
    merge_ = current_;
    for (size_t i = 0; const Ref<RegisterId> &expected : core_.operandsOf(action)) {
      std::set<DatumId> brought;
      for (const std::vector<DatumId> &way : ways)
        brought.insert(way[i]);
      ++i;
      std::vector<DataSource> sources;
      sources.reserve(brought.size());
      for (const DatumId each : brought)
        sources.push_back({DataSource::Made, each});
      assign(expected.id,
             brought.size() == 1 ? *brought.begin() : define(expected, expected.id, sources));
    }
  }

  const Core &core_;
  const Proc &proc_;
  const Registers &registers_;
  Summaries &summaries_;
  Dependencies &found_;
  ActionId current_;
  ActionId unassigned_;
  /// The last Merge on the path.
  ActionId merge_;
  std::unordered_map<uint32_t, Assignment> assignments_;
  std::vector<std::pair<RegisterId, Assignment>> trail_;
  std::vector<Mark> marks_;
  /// For each Merge that is still to come, what each Jump brings.
  std::map<ActionId, std::vector<std::vector<DatumId>>> arrivals_;
};

} // namespace

ActionId deriveDependencies(const Core &core, ProcId id, Summaries &summaries,
                            Dependencies &found) {
  const Proc &proc = core.procs[id];
  if (core.registersOf(proc).size() == 0)
    return {};
  found.ofAction.growTo(core.actions.size());
  found.ofProc.growTo(core.procs.size());
  const uint32_t first = found.datums.size();
  const ActionId unassigned = DataDeriver(core, proc, summaries, found).run();
  found.ofProc[id] = found.datums.since(first);
  return unassigned;
}

} // namespace sintegrity
