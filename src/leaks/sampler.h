#pragma once

#include "data_pool.h"
#include "leads.h"
#include "witness.h"

namespace sintegrity {

/// Seeded random pairs of runs whose inputs look alike. They go deep at once, however wide the
/// choices are, and prove nothing.
class Sampler {
public:
  /// No channel gets more than `depth` inputs.
  Sampler(const Executable &code, std::vector<LevelId> observers, size_t depth, const Leads &leads);

  /// Runs one pair for the next observer, in about `most` steps at most. Gives an output on which
  /// the runs provably differ: a visible one, or if `paced`, also a paced one.
  std::optional<Suspicion> sample(bool paced, uint64_t most);

  uint64_t spent = 0;
  const DataPool pool;

private:
  /// How one pair draws its inputs.
  struct Plan {
    LevelId observer;
    size_t length;
    uint64_t steps;
    /// The second run draws one in so many of its secrets anew, and takes the rest from the first.
    size_t change;
    /// With few distinct words, two inputs are often equal, as a right guess must be.
    std::vector<size_t> palette;
    bool followsLeads;
  };

  Plan nextPlan(uint64_t most);
  std::string draw(const Port &port, size_t side);
  std::optional<std::string> answer(const Run &run, PortId id, const Inputs *first);
  Run play(const Inputs *first);
  std::vector<std::string> differences(const std::array<Run, 2> &runs, View view) const;

  const Executable &code_;
  std::vector<LevelId> observers_;
  size_t depth_;
  std::array<std::vector<std::string>, 2> leads_;
  Random random_;
  size_t pairs_ = 0;
  uint64_t stepsPerInput_ = 64;
  Plan plan_{};
  /// How many inputs each channel gets in this run.
  std::map<PortId, size_t> lengths_;
};

} // namespace sintegrity
