// The runs of a program at one depth, as terms.
#pragma once

#include "grants.h"

namespace sintegrity::verify {

/// The budget of a claim, which tells it of its progress.
struct SolverMeter : Meter {
  explicit SolverMeter(const Claim &claim)
      : Meter(claim.maxWork,
              [this, &claim] { return !claim.progress || claim.progress(budget.spent()); }) {}
  SolverMeter(const SolverMeter &) = delete;
  SolverMeter &operator=(const SolverMeter &) = delete;
};

class AllRuns {
public:
  /// With `forks`, it parts into paths at each tag that all who matter see, and throws
  /// `TooManyPaths` if those are thousands. Throws what `explore` does.
  AllRuns(const Executable &code, const Claim &claim, size_t depth, Meter &solving, bool forks);

  /// Whether the view of an observer has what a channel carries.
  bool isWatched(const Observer &observer, const Port &port) const;
  /// Of a channel of the header.
  const ProtocolWalk &walkOf(const std::string &channel);
  /// Unknown counts as yes.
  bool mayHold(Term condition);
  /// A `declassify` that the program has, and that no run is shown to reach; or none.
  ast::StepId missedRelease();
  /// Whether some run could go on past the depth.
  bool isBounded();

  const Executable &code;
  const Table<PortId, Port> ports;
  /// The theorem says that the releases decide the rest of each view.
  const bool onlyReleases;
  Meter building;
  Meter &solving;
  /// The conditions that are proved never to hold.
  std::set<Term> refuted;
  Terms terms{building};
  symbolic::InputModel inputs;
  symbolic::Exploration exploration;

private:
  Answer decide(Term condition);

  std::map<std::string, ProtocolWalk> walks_;
  std::map<Term, Answer> answers_;
};

} // namespace sintegrity::verify
