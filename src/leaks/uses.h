// The levels and labels with which a process can be run by itself.
#pragma once

#include "sintegrity/runtime/executable.h"

namespace sintegrity {

struct Use {
  ProcId proc;
  /// For the variables of its theory, which they satisfy.
  std::vector<LevelId> levels;
  /// For its channels: as written, or else as a caller forces them, or else unknown.
  std::vector<Levels> labels;
};

class Uses {
public:
  /// It looks only at the processes that are `wanted`.
  Uses(const Executable &code, Table<ProcId, bool> wanted)
      : code_(code), program_(code.program), wanted_(std::move(wanted)) {}

  /// Adds the use that `exec` makes, and all that its calls lead to.
  void addExec();
  /// The same for each choice of levels that satisfies the theory of a process.
  void addEachChoice(ProcId proc);

  /// In the order in which they were found.
  const std::vector<Use> &all() const { return uses_; }
  /// False once there were too many to list.
  bool complete() const { return work_ < mostWork; }

private:
  static constexpr size_t mostWork = 2'000'000;

  LevelId value(TermId term, const Use &use) const;
  Levels value(const Label &label, const Use &use) const;
  bool mayHold(const Use &use);
  template <class Visit> void forEachChoice(Use use, const Visit &visit);
  Use callee(const Call &call, const Use &caller) const;
  Table<ChannelId, Levels> forcedLabels(const Use &use);
  void add(Use use);
  void followCalls();

  const Executable &code_;
  const Program &program_;
  Table<ProcId, bool> wanted_;
  std::vector<Use> uses_;
  std::set<std::vector<uint32_t>> seen_;
  size_t followed_ = 0;
  size_t work_ = 0;
};

} // namespace sintegrity
