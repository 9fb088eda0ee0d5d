// While views are few, they are listed. Otherwise random parity constraints on the view's bits cut
// them down to a cell that can be listed, as in ApproxMC (Chakraborty, Meel and Vardi).
#include "sintegrity/verify/count.h"

#include "all_runs.h"
#include "free_sums.h"
#include "sampler.h"

#include <cmath>

namespace sintegrity {
namespace verify {
namespace {

/// The views in a cell that is worth listing, and in all the cells of an estimate.
constexpr size_t cellSize = 64;
constexpr double viewsOfEstimate = 1'600;
/// That of Chebyshev's inequality, for an estimate that misses its stated error.
constexpr double risk = 0.05;

class ViewCounter {
public:
  ViewCounter(Terms &terms, Meter &solving, TermList view, uint64_t seed)
      : terms_(terms), solving_(solving), view_(std::move(view)), random_(seed) {}

  ViewCount count(size_t mostListed) {
    if (!samplesShowMoreThan(mostListed))
      if (const size_t views = listCell(0, mostListed + 1); views <= mostListed)
        return {double(views)};
    const auto [parities, size] = findCellSize();
    // These hashes are fresh, and each is pairwise independent. So the variance of the total is at
    // most its mean, whatever the search above has found.
    const auto cells = size_t(std::ceil(viewsOfEstimate / double(std::max(size, cellSize / 4))));
    double total = 0;
    for (size_t i = 0; i < cells; ++i)
      total += double(listCell(parities, SIZE_MAX));
    // The least mean m for which total - m <= sqrt(m / risk). The greatest is as far off, as a
    // ratio.
    const double least = std::pow(std::sqrt(total + 0.25 / risk) - std::sqrt(0.25 / risk), 2);
    total = std::max(total, 1.0);
    return {std::ldexp(total / double(cells), int(parities)), false,
            std::log2(total / std::max(least, 0x1p-64)), 1 - risk};
  }

private:
  /// The bits of the view that it sums, and then what they must sum to.
  using Parity = std::vector<bool>;

  bool samplesShowMoreThan(size_t count) {
    const Cone cone(terms_, view_);
    std::set<std::vector<int64_t>> views;
    for (size_t i = 0; i < 2 * count && views.size() <= count && i < 64 + 4 * views.size(); ++i) {
      Assignment values;
      for (const Term each : cone.variables())
        values.set(terms_[each], random_.between(terms_[each].range.low, terms_[each].range.high));
      views.insert(cone.atRoots(cone.evaluate(values)));
    }
    return views.size() > count;
  }

  /// The fewest parities that leave a small cell, and its size.
  std::pair<size_t, size_t> findCellSize() {
    size_t low = 0;
    size_t high = 0;
    for (const Term each : view_)
      high += size_t(std::ceil(std::log2(double(terms_[each].range.size()))));
    size_t size = 1;
    while (high - low > 1)
      if (const size_t middle = (low + high) / 2, found = listCell(middle, cellSize + 1);
          found > cellSize) {
        low = middle;
      } else {
        high = middle;
        size = found;
      }
    return {high, size};
  }

  /// In reduced row form, without which the solver stalls. Empty rows are kept.
  std::vector<Parity> randomParities(size_t count, size_t bits) {
    solving_.spend(count * count * bits / 16);
    std::vector<Parity> rows(count, Parity(bits + 1));
    for (Parity &row : rows)
      for (size_t i = 0; i <= bits; ++i)
        row[i] = random_.below(2) == 0;
    for (size_t own = 0; own < count; ++own) {
      const size_t pivot = std::find(rows[own].begin(), rows[own].end(), true) - rows[own].begin();
      for (size_t other = 0; pivot < bits && other < count; ++other)
        for (size_t i = bits + 1; other != own && rows[other][pivot] && i-- > pivot;)
          rows[other][i] = rows[other][i] != rows[own][i];
    }
    return rows;
  }

  /// How many views meet so many random parity constraints, up to `most`.
  size_t listCell(size_t parities, size_t most) {
    Circuit circuit(terms_, solving_);
    symbolic::Gates &gates = circuit.gates;
    Lits bits;
    for (const Term each : view_)
      for (const Lit bit : circuit.bitsOf(each))
        if (bit.variable() != 0 && std::ranges::count(bits, bit.variable(), &Lit::variable) == 0)
          gates.keep(bits.emplace_back(bit));
    for (const Parity &row : randomParities(parities, bits.size())) {
      Lit sum = row.back() ? Lit::yes() : Lit::no();
      for (size_t i = bits.size(); i-- > 0;)
        sum = row[i] ? gates.differ(sum, bits[i]) : sum;
      gates.require({sum});
    }
    for (size_t found = 0; found < most; ++found) {
      const Answer answer = gates.solve({}, UINT64_MAX);
      if (answer == Answer::Unsatisfiable)
        return found;
      if (answer == Answer::Unknown)
        throw PastLimit{"the solver's work"};
      Lits another;
      for (const Lit bit : bits)
        another.push_back(gates.holds(bit) ? ~bit : bit);
      gates.require(std::move(another));
    }
    return most;
  }

  Terms &terms_;
  Meter &solving_;
  TermList view_;
  Random random_;
};

} // namespace
} // namespace verify

std::optional<ViewCount> countViews(const Executable &code, const Claim &claim, size_t mostListed,
                                    uint64_t seed) {
  using namespace verify;
  SolverMeter solving(claim);
  try {
    AllRuns all(code, claim, claim.scope.depth, solving, false);
    const symbolic::Path &path = all.exploration.paths.front();
    const TermList view =
        symbolic::viewOf(all.terms, all.exploration, path, code.lattice, *claim.observer,
                         [&](const Port &port) { return all.isWatched(*claim.observer, port); })
            .exact;
    const Cone cone(all.terms, view);
    if (!path.cut.empty() || !path.cycles.empty() ||
        std::ranges::any_of(cone.variables(), [&](symbolic::Term each) {
          return sees(code.lattice, *claim.observer, *all.inputs.ownerOf(each));
        }))
      return std::nullopt;
    return ViewCounter(all.terms, solving, withoutFreeSums(all.terms, view), seed)
        .count(mostListed);
  } catch (const PastLimit &) {
    return std::nullopt;
  } catch (const symbolic::BadScope &fault) {
    throw BadQuestion(fault.what());
  }
}

} // namespace sintegrity
