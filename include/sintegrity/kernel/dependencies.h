// What depends on what, derived from the instructions that run.
#pragma once

#include "sintegrity/core/core.h"
#include "sintegrity/support/budget.h"

#include <unordered_map>

namespace sintegrity {

/// Sets of registers, as the taints of a `TaintWalk`.
class RegisterSets {
public:
  using Taint = IdRange<Id<RegisterId>>;

  explicit RegisterSets(Budget &budget) : budget_(budget) { all_.reserve(16); }
  std::span<const RegisterId> operator[](Taint set) const { return all_.slice(set); }
  Taint entry(RegisterId id);
  Taint join(Taint a, Taint b);
  static bool grows(Taint a, Taint b) { return b.size() > a.size(); }
  static Taint through(Taint taint, const Instruction & /*at*/) { return taint; }
  void spend(uint64_t work) { budget_.spend(5 * work); }

private:
  Budget &budget_;
  Table<Id<RegisterId>, RegisterId> all_;
};

/// For each register that code may write, scratch aside: those whose old values it may depend on.
using CodeSummary = std::map<RegisterId, std::vector<RegisterId>>;
CodeSummary summarize(std::span<const Instruction> code, const Registers &registers,
                      Budget &budget);

using DatumId = Id<struct Datum>;
using DataSourceId = Id<struct DataSource>;

/// One thing that a datum is made from. Its level is the join of its sources' levels.
struct DataSource {
  enum Kind : uint8_t {
    /// Another datum.
    Made,
    /// The confidentiality of the running level, before the action.
    Running,
    /// That of the message which the action receives or releases.
    Message
  };
  Kind kind = Made;
  DatumId datum;
};

/// One assignment of a register: by the header, an Input, a Release, a Compute or a Merge.
struct Datum : Word {
  SortId sort;
  RegisterId location;
  /// Empty for a parameter.
  IdRange<DataSourceId> sources;
};

/// The data of each body, in static single assignment form.
struct Dependencies {
  struct Uses {
    IdRange<Id<DatumId>> operands;
    IdRange<DatumId> defines;
  };

  /// What an action sends, tests or passes.
  std::span<const DatumId> operandsOf(ActionId id) const {
    return operands.slice(usesOf(id).operands);
  }
  IdRange<DatumId> definedBy(ActionId id) const { return usesOf(id).defines; }
  std::span<const DataSource> sourcesOf(DatumId id) const {
    return sources.slice(datums[id].sources);
  }
  /// Its parameters come first.
  IdRange<DatumId> datumsOf(ProcId id) const {
    return ofProc.ids().contains(id) ? ofProc[id] : IdRange<DatumId>();
  }
  Uses usesOf(ActionId id) const { return ofAction.ids().contains(id) ? ofAction[id] : Uses(); }

  Table<DatumId, Datum> datums;
  Table<DataSourceId, DataSource> sources;
  Table<Id<DatumId>, DatumId> operands;
  /// These two end at the last process that has data.
  Table<ActionId, Uses> ofAction;
  Table<ProcId, IdRange<DatumId>> ofProc;
};

/// Summaries are kept, as the copies of a generic process share their code.
class Summaries {
public:
  explicit Summaries(const Core &core) : core_(core) {}
  const CodeSummary &of(CodeId code, const Proc &proc);

private:
  const Core &core_;
  std::unordered_map<uint64_t, CodeSummary> known_;
};

/// Adds the data of a body. Gives the first action that reads a register which some way to it
/// leaves unassigned, or none.
ActionId deriveDependencies(const Core &core, ProcId id, Summaries &summaries, Dependencies &found);

} // namespace sintegrity
