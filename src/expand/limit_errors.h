#pragma once

#include "search.h"

namespace sintegrity::expand {

/// Words a limit that a walk has passed, and finds what made it so much work.
class LimitErrors {
  Unit &unit_;
  const ast::Program &ast_;
  const ast::Proc &proc_;
  Body &body_;
  Graph &graph_;
  SlotTable &state_;

public:
  LimitErrors(const Walk &walk, const Search &search, const Compilation &compilation)
      : unit_(walk.unit), ast_(walk.unit.ast), proc_(walk.body.proc), body_(walk.body),
        graph_(walk.graph), state_(walk.state), search_(search), compilation_(compilation) {}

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
