// The labels of one process, with levels in place of its variables. Coq checks all of this, so none
// of it is trusted.
#pragma once

#include "sintegrity/runtime/executable.h"

namespace sintegrity::certify {

/// A process, and the levels for which its theory's variables stand.
struct Instance {
  ProcId proc;
  InstanceId levels;

  bool operator<(const Instance &other) const {
    return pairKey(proc, levels) < pairKey(other.proc, other.levels);
  }
};

/// A label of a header. Where inference has left it unknown, the top.
Levels labelIn(const Executable &code, Instance instance, const Label &label);

class BodyLevels {
public:
  /// The running level, and the level of each register that is assigned.
  struct State {
    Levels running;
    std::map<RegisterId, LevelId> held;
  };
  /// An operation to which several ways lead, and the join of what they bring.
  struct Merge {
    OperationId start;
    State state;
  };

  BodyLevels(const Executable &code, Summaries &summaries, Instance instance, OperationId entry);

  Instance calleeOf(const Action &call) const;
  /// The level of the tag or the data that an action sends or receives.
  LevelId messageLevel(ActionId id) const;

  /// Each operation comes before those that follow it.
  std::vector<OperationId> order;
  std::vector<Merge> merges;
  /// The used channels, the provided one, and then those that the body binds.
  std::vector<Levels> labels;
  std::map<ChannelId, uint32_t> variables;

private:
  void sortOperations(OperationId entry);
  void bind(ChannelId channel, Levels label);
  Levels labelOf(ChannelId channel) const { return labels[variables.at(channel)]; }
  void follow(const Operation &operation, State &state);
  void compute(const CodeSummary &summary, State &state) const;
  void meet(State &sum, const State &way) const;

  const Executable &code_;
  Summaries &summaries_;
  Instance instance_;
  const Proc &proc_;
  std::map<OperationId, uint32_t> waysIn_;
};

} // namespace sintegrity::certify
