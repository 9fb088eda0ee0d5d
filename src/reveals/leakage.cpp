#include "view_table.h"

#include <cmath>
#include <utility>

namespace sintegrity::reveals {
namespace {

/// Sums over the joint likelihoods of a secret and the view.
class Meter {
public:
  explicit Meter(const ViewTable &table)
      : table_(table), joint_(table.viewCount), total_(table.viewCount), best_(table.viewCount) {}

  /// Of the secret that has so many `values`, and changes after each `stride` runs.
  Leakage measure(uint64_t first, uint64_t values, uint64_t stride) {
    Leakage leakage;
    for (uint64_t value = 0; value < values; ++value) {
      double odds = 0;
      for (uint64_t start = first + value * stride; start < first + table_.block;
           start += values * stride)
        for (uint64_t run = start, end = start + stride; run < end;) {
          // Neighbours mostly share their view.
          const uint32_t view = table_.views[run];
          double sum = 0;
          for (; run < end && table_.views[run] == view; ++run)
            sum += table_.odds(run);
          if (joint_[view] == 0)
            touched_.push_back(view);
          joint_[view] += sum;
          odds += sum;
        }
      leakage.secretBits += entropy(odds);
      leakage.priorOdds = std::max(leakage.priorOdds, odds);
      for (const uint32_t view : touched_) {
        const double joint = std::exchange(joint_[view], 0);
        if (total_[view] == 0)
          seen_.push_back(view);
        total_[view] += joint;
        best_[view] = std::max(best_[view], joint);
        leakage.shannonBits -= entropy(joint);
      }
      touched_.clear();
    }
    // I(S; V) = H(S) + H(V) - H(S, V)
    leakage.shannonBits += leakage.secretBits;
    for (const uint32_t view : seen_) {
      leakage.shannonBits += entropy(std::exchange(total_[view], 0));
      leakage.posteriorOdds += std::exchange(best_[view], 0);
    }
    views = seen_.size();
    seen_.clear();
    leakage.shannonBits = rounded(leakage.shannonBits);
    leakage.secretBits = rounded(leakage.secretBits);
    leakage.minEntropyBits = rounded(std::log2(leakage.posteriorOdds / leakage.priorOdds));
    return leakage;
  }

  /// How many the last measure met.
  uint64_t views = 0;

private:
  /// Long sums are off in their last digits.
  static double rounded(double bits) { return bits < 1e-7 ? 0 : std::round(bits * 1e7) / 1e7; }

  /// Most terms equal the one before.
  double entropy(double odds) {
    if (odds != lastOdds_)
      lastEntropy_ = -odds * std::log2(lastOdds_ = odds);
    return lastEntropy_;
  }

  const ViewTable &table_;
  std::vector<double> joint_;
  std::vector<double> total_;
  std::vector<double> best_;
  std::vector<uint32_t> touched_;
  std::vector<uint32_t> seen_;
  double lastOdds_ = 1;
  double lastEntropy_ = 0;
};

void keepWorst(Leakage &worst, const Leakage &leakage) {
  worst = {leakage.secretBits, std::max(worst.shannonBits, leakage.shannonBits),
           std::max(worst.minEntropyBits, leakage.minEntropyBits), leakage.priorOdds,
           std::max(worst.posteriorOdds, leakage.posteriorOdds)};
}

/// Gives the first run of the worst public input.
uint64_t measureLeakage(const ViewTable &table, const Question &question, Figures &figures) {
  Meter meter(table);
  uint64_t worst = 0;
  for (uint64_t first = 0; first < table.views.size(); first += table.block) {
    const Leakage all = meter.measure(first, table.secrets, table.noises);
    if (first == 0 || all.shannonBits > figures.all.shannonBits) {
      worst = first;
      figures.views = meter.views;
    }
    keepWorst(figures.all, all);
    uint64_t stride = table.block;
    for (const InputChannel &channel : table.space.channels)
      if (const auto values = uint64_t(channel.count());
          channel.role == InputChannel::Secret && channel.carriesValues()) {
        keepWorst(figures.channels[channel.name],
                  values == table.secrets ? all : meter.measure(first, values, stride /= values));
        goOn(question, table.views.size(), table.views.size());
      }
  }
  return worst;
}

} // namespace

Figures measure(const ViewTable &table, const Question &question) {
  Figures figures;
  describeViews(table, measureLeakage(table, question, figures), figures);
  const Unit &unit = table.space.code->unit;
  for (const ast::StepId id : unit.ast.steps.ids())
    if (const ast::Step &step = unit.ast.steps[id]; step.releases() && !table.releases.contains(id))
      figures.unreached.push_back(unit.source.position(step.span.begin).line);
  const Operations &operations = table.space.code->operations;
  for (const OperationId id : operations.ids())
    if (const ast::StepId step = operations[id].kind == Action::Release
                                     ? unit.program.stepAt(operations[id].source)
                                     : ast::StepId();
        step && figures.missed == 0 && !table.releases.contains(step))
      figures.missed = unit.source.position(unit.ast.steps[step].span.begin).line;
  return figures;
}

} // namespace sintegrity::reveals
