// A quicker version of a function of ANTLR 4.9's runtime. cmake/Antlr.cmake has the linker put it
// in the place of the original. Elsewhere this file is not linked.
#include "antlr4-runtime.h"

namespace sintegrity {

using antlr4::misc::Interval;
using antlr4::misc::IntervalSet;

void addInterval(IntervalSet &set, ssize_t first,
                 ssize_t last) __asm__("__wrap__ZN6antlr44misc11IntervalSet3addEll");

/// The original searches the whole set for each interval of the grammar's Unicode classes, which
/// would be half the cost of checking a small file. They come sorted, so this appends them.
void addInterval(IntervalSet &set, ssize_t first, ssize_t last) {
  auto &intervals = const_cast<std::vector<Interval> &>(set.getIntervals());
  if (first <= last && (intervals.empty() || intervals.back().b + 1 < first))
    intervals.emplace_back(first, last);
  else
    set.addAll(IntervalSet::of(first, last));
}

} // namespace sintegrity
