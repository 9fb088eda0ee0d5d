// What the releases of a program give away, and how much.
#pragma once

#include "sintegrity/leaks/leaks.h"
#include "sintegrity/verify/count.h"

namespace sintegrity {

struct Question {
  /// With no members, the lattice's bottom.
  Observer observer;
  /// The inputs on each channel whose protocol has no end. 0 for the most, up to 8, that fit.
  size_t depth = 0;
  Inputs fixed;
  std::map<std::string, std::pair<int64_t, int64_t>> ranges;
  std::set<std::string> noise;
  std::vector<std::string> allow;
  uint64_t maxRuns = uint64_t{1} << 24U;
  unsigned threads = 1;
  /// Only `allow` is asked about, so the solver need not count the views.
  bool wantsFigures = true;
  /// Called now and then with the runs so far, and in all. False throws `symbolic::Interrupted`.
  std::function<bool(uint64_t, uint64_t)> progress;
};

struct Leakage {
  double secretBits = 0;
  double shannonBits = 0;
  double minEntropyBits = 0;
  /// Of guessing right in one try, before the view and after it.
  double priorOdds = 0;
  double posteriorOdds = 0;
};

/// One thing that the observer may see.
struct SeenView {
  /// `r: 6`
  std::string words;
  double likelihood = 0;
  /// What is then known of each secret channel: `a = 3`.
  std::vector<std::string> shows;
  bool givesAllAway = false;
};

/// The view that each value of one or two secret numbers gives.
struct Grid {
  std::array<std::string, 2> names;
  /// The columns, and the rows if there are two numbers.
  std::array<std::vector<std::string>, 2> values;
  /// Row by row, each an index into `views`.
  std::vector<uint32_t> cells;
  std::vector<SeenView> views;
};

struct Figures {
  uint64_t views = 0;
  Leakage all;
  std::map<std::string, Leakage> channels;
  /// These speak of the public input under which the Shannon leakage is worst.
  std::string publicInput;
  std::vector<SeenView> mostTelling;
  std::vector<SeenView> likeliest;
  std::optional<Grid> grid;
  /// The lines of each `declassify` that no run reached.
  std::vector<uint32_t> unreached;
  /// The first of those that is no dead code, or 0.
  uint32_t missed = 0;
};

/// What to ask, so that every input can be run.
struct Advice {
  /// 0 leaves it as it is.
  size_t depth = 0;
  std::map<std::string, std::pair<int64_t, int64_t>> ranges{};
};

struct Revelation {
  std::string observer;
  size_t depth = 1;
  /// Whether the depth cuts any channel short.
  bool hasEndlessInput = false;
  bool hasNoise = false;
  /// What leaves inputs out, as in `a in 0..3` and `b = 1,2`.
  std::vector<std::string> narrowed;
  /// Other levels, to which the program releases, where no observer was named.
  std::vector<std::string> notLookedAt;
  uint64_t runs = 0;
  /// None unless every input was run to its end. Then `whyIncomplete` says what to narrow.
  std::optional<Figures> figures;
  std::string whyIncomplete;
  std::optional<Advice> advice;
  std::optional<ViewCount> count;
  std::vector<std::string> allow;
  /// What the solver made of `allow`, where there are no figures.
  std::optional<Judgement> solved;
  /// Two runs on secrets that agree on `allow`. The first one's view is likelier under its secrets.
  std::optional<Refutation> witness;
  /// Where the noise was counted.
  std::optional<std::array<double, 2>> witnessLikelihoods;
  /// The line of a `declassify` that is no dead code, and that no run reached; or 0.
  uint32_t missed = 0;

  /// The depth or the flags may have kept every run from a `declassify`.
  bool missesARelease() const { return missed > 0 && (hasEndlessInput || !narrowed.empty()); }
  /// None if it is undecided.
  std::optional<bool> isAllowed() const {
    if (witness)
      return false;
    const bool holds = figures || (solved && solved->result == Result::Proved);
    return holds && !allow.empty() && !missesARelease() ? std::optional(true) : std::nullopt;
  }
};

/// Runs the program on every input, and counts what the observer sees. Throws `BadQuestion`.
Revelation reveal(const Executable &code, const Question &question);

std::string renderRevelation(const Revelation &revelation, const Replay &replay = {});
Json toJson(const Revelation &revelation);
/// It needs the figures.
std::string drawRevelation(const Revelation &revelation);
/// `1 in 16`, `7 in 16`, or else a percentage.
std::string spellOdds(double odds);

} // namespace sintegrity
