// One problem on its way up the ladder, from the cheapest step to the dearest.
#pragma once

#include "noise.h"
#include "refuter.h"

namespace sintegrity::verify {

struct Rung {
  enum Step : uint8_t {
    /// Eliminates the noise, and sees whether the view is built from what is granted or seen.
    Rewrite,
    Sample,
    FlipConditions,
    FewSecrets,
    Sweep,
    /// For a view that a shuffle has made blind to the order of some secrets.
    Symmetry,
    /// Composes two runs, with the parts that view and policy share cut to variables.
    ComposeCut,
    ComposeWhole
  };
  Step step;
  /// For one question to the solver, or for all the samples.
  uint64_t work = 0;
};
std::span<const Rung> ladder();

class Obligation {
public:
  enum Status : uint8_t { Open, Proved, Refuted };
  /// Why it is still open, if that is known.
  enum Obstacle : uint8_t { None, MuchNoise, Unconfirmed };

  /// `replay` has the interpreter confirm a pair, which is shrunk.
  Obligation(Terms &terms, Meter &solving, std::set<Term> &refuted, Problem problem, Confirm replay)
      : terms_(terms), solving_(solving), refuted_(refuted), original_(std::move(problem)),
        replay_(std::move(replay)) {}
  Obligation(const Obligation &) = delete;
  Obligation &operator=(const Obligation &) = delete;

  /// Throws what the meters do. It may then be called again.
  void climb(Rung rung);

  Status status = Open;
  Obstacle obstacle = None;

private:
  void rewrite();
  Refuter &refuter();
  Problem &counted();
  bool holdsBySymmetry(uint64_t work);
  void compose(Problem &problem, bool cuts, uint64_t work);
  bool confirm(Pair pair);

  Terms &terms_;
  Meter &solving_;
  std::set<Term> &refuted_;
  const Problem original_;
  Confirm replay_;
  /// After `unmask`. To give both runs the same noise there is one way to prove it.
  std::optional<Problem> coupled_;
  NoiseChanges changes_;
  std::optional<Refuter> refuter_;
  /// After `withLikelihoods`, and with what has been proved since.
  std::optional<Problem> counted_;
  size_t falseAlarms_ = 0;
};

/// Makes both runs as simple, and as like each other, as it can while `refutes` holds, which may
/// change the pair. It asks at most `patience` times.
void shrink(const Terms &terms, const TermList &variables, Pair &pair, size_t patience,
            const std::function<bool(Pair &)> &refutes);

} // namespace sintegrity::verify
