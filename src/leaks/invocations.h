// The levels and labels with which a process can be run by itself.
#pragma once

#include "sintegrity/runtime/executable.h"

namespace sintegrity {

struct Invocation {
  /// Never a copy with inferred labels.
  ProcId proc;
  /// For the variables of its theory, which they satisfy.
  std::vector<LevelId> levels;
  /// For its channels: as written, or else as a caller forces them, or else unknown.
  std::vector<Levels> labels;
};

/// None while a variable in the term has no level.
LevelId levelOf(const Executable &code, TermId term, const Invocation &use);

class Invocations {
public:
  /// It looks only at the definitions that are `wanted`.
  Invocations(const Executable &code, Table<ast::ProcId, bool> wanted)
      : code_(code), program_(code.program), wanted_(std::move(wanted)) {}

  /// Adds the use that `exec` makes, and all that its calls lead to.
  void addExec();
  /// The same for each choice of levels that satisfies the theory of a process.
  void addEachChoice(ProcId proc);

  /// In the order in which they were found.
  const std::vector<Invocation> &all() const { return uses_; }
  /// False once there were too many to list.
  bool complete() const { return work_ < mostWork; }

private:
  static constexpr size_t mostWork = 2'000'000;

  LevelId value(TermId term, const Invocation &use) const { return levelOf(code_, term, use); }
  Levels value(const Label &label, const Invocation &use) const;
  bool mayHold(const Invocation &use);
  template <class Visit> void forEachChoice(Invocation use, const Visit &visit);
  Call asWritten(const Action &spawn) const;
  Invocation callee(const Call &call, const Invocation &caller) const;
  Table<ChannelId, Levels> forcedLabels(const Invocation &use);
  void add(Invocation use);
  void followCalls();

  const Executable &code_;
  const Program &program_;
  Table<ast::ProcId, bool> wanted_;
  std::vector<Invocation> uses_;
  std::set<std::vector<uint32_t>> seen_;
  size_t followed_ = 0;
  size_t work_ = 0;
};

} // namespace sintegrity
