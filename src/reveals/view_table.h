#pragma once

#include "allowance.h"
#include "input_space.h"

namespace sintegrity::reveals {

/// The view of every run.
struct ViewTable {
  /// Runs them all. Throws `Incomplete`.
  ViewTable(const InputSpace &space, const Question &question);

  /// The likelihood of a run, given its public input.
  double odds(uint64_t run) const {
    return likelihoods.empty() ? evenOdds : likelihoods[run % likelihoods.size()];
  }

  const InputSpace &space;
  uint64_t secrets = space.count(InputChannel::Secret);
  uint64_t noises = space.count(InputChannel::Noise);
  /// How many runs share one public input.
  uint64_t block = secrets * noises;
  /// By run. Which number a view gets is chance, so no result may depend on it.
  std::vector<uint32_t> views;
  uint32_t viewCount = 0;
  std::set<ast::StepId> releases;
  double evenOdds = 1 / double(block);
  /// Empty where all runs are equally likely.
  std::vector<double> likelihoods;
};

Figures measure(const ViewTable &table, const Question &question);
/// Adds the views, and the grid, under the public input whose runs start at `first`.
void describeViews(const ViewTable &table, uint64_t first, Figures &figures);

/// Each adds a witness against `question.allow`, if it finds one.
void checkAllowance(const ViewTable &table, Allowance &allowance, const Question &question,
                    Revelation &revelation);
void sampleForWitness(const InputSpace &space, const Question &question, Revelation &revelation);

/// Reports progress, and throws `symbolic::Interrupted` if the work is to stop.
void goOn(const Question &question, uint64_t runs, uint64_t total);

} // namespace sintegrity::reveals
