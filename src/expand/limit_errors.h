#pragma once

#include "search.h"

namespace sintegrity::expand {

/// Words a limit that a walk has passed, and finds what made it so much work.
class LimitErrors : Walk {
public:
  LimitErrors(const Walk &walk, const Search &search, const Compilation &compilation)
      : Walk(walk), search_(search), compilation_(compilation) {}

  void report(const PastLimit &past);

private:
  struct RunningLoop {
    StepId step;
    uint64_t roundsLeft;
    /// Empty unless the loop is in a function.
    Span call{};
  };

  Diagnostic &errorAt(Span span, const std::string &limit);
  void blameLoop(const RunningLoop &loop, const std::string &limit);
  void blameCopies(Diagnostic &error, bool mayRecurse);
  void nameMultipliers(Diagnostic &error);
  bool hasManyCopies() const;
  std::vector<RunningLoop> runningLoops() const;

  const Search &search_;
  const Compilation &compilation_;
  Diagnostics silence_{0};
};

} // namespace sintegrity::expand
