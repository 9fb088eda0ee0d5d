#pragma once

#include "search.h"

namespace sintegrity::expand {

/// Words a limit that a walk has passed, and finds what made it so much work.
class LimitErrors : Walk {
public:
  LimitErrors(const Walk &walk, const Search &search) : Walk(walk), search_(search) {}

  void report(const PastLimit &past);

private:
  Diagnostic &errorAt(Span span, const std::string &limit);
  void nameMultipliers(Diagnostic &error);
  StepId hugeLoop() const;

  const Search &search_;
  Diagnostics silence_{0};
};

} // namespace sintegrity::expand
