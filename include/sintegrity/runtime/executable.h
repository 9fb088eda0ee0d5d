#pragma once

#include "sintegrity/analysis/unit.h"
#include "sintegrity/runtime/configuration.h"

namespace sintegrity {

/// A runnable unit, with the tables that make a step cheap.
class Executable {
public:
  explicit Executable(const Unit &unit);

  const Unit &unit;
  const Program &program;
  const TypeGraph &types;
  const Lattice &lattice;
  const Operations operations;

  /// The action that a process takes next.
  ActionId placeOf(const Process &process) const { return operations[process.at].source.action; }
  const Action &actionOf(const Process &process) const { return program.actions[placeOf(process)]; }

  std::span<const int64_t> wordsOf(const Process &process, RegisterId id) const;
  /// The registers that may be read from an action on.
  const std::vector<RegisterId> &liveData(ProcId id, ActionId action) const;

  /// The callee's γ, given the caller's.
  InstanceId instantiate(CallId call, InstanceId caller) const;
  Levels evaluate(Grade grade, ProcId proc, InstanceId instance) const;
  Levels evaluate(const Label &label, ProcId proc, InstanceId instance) const {
    return evaluate(securities_.of(label), proc, instance);
  }

  Levels join(Levels a, Levels b) const;
  bool below(Levels a, Levels b) const {
    return lattice.below(a.confidentiality, b.confidentiality) &&
           lattice.below(a.integrity, b.integrity);
  }
  /// `[#c, #e]`, `[#c]`, or `[?]`.
  std::string spell(Levels levels) const;
  /// A label, a piece of data, `close` or `channel`.
  std::string spell(const Message &message) const;

private:
  LevelId evaluate(Security security, TheoryId theory, InstanceId instance) const;

  const Securities &securities_;

  Table<CallId, TheoryId> callerTheories_;
  /// Calls that inference had to leave in a copy. Their terms are of another theory.
  std::set<CallId> unfilled_;
  // There are finitely many instances, so these caches stop growing.
  mutable Table<InstanceId, std::vector<LevelId>> instances_;
  mutable std::map<std::vector<LevelId>, InstanceId> instanceIds_;
  mutable std::unordered_map<uint64_t, InstanceId> instantiated_;
  mutable std::map<ActionId, std::vector<RegisterId>> live_;
  /// The first and the last action at which each datum of a process is live.
  mutable std::map<ProcId, std::vector<IdRange<ActionId>>> lifetimes_;
};

} // namespace sintegrity
