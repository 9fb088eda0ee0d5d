// ANTLR loads the grammar's Unicode classes at start-up, one interval at a time, and searches the
// whole set for each. That is quadratic, and would be half the cost of checking a small file. The
// intervals come sorted, so this appends them. For ANTLR 4.9, cmake/Antlr.cmake has the linker put
// it in the place of IntervalSet::add(ssize_t, ssize_t). Elsewhere it is not linked.
#include "antlr4-runtime.h"

namespace sintegrity {

using antlr4::misc::Interval;
using antlr4::misc::IntervalSet;

void addInterval(IntervalSet &set, ssize_t first,
                 ssize_t last) __asm__("__wrap__ZN6antlr44misc11IntervalSet3addEll");

void addInterval(IntervalSet &set, ssize_t first, ssize_t last) {
  auto &intervals = const_cast<std::vector<Interval> &>(set.getIntervals());
  if (first <= last && (intervals.empty() || intervals.back().b + 1 < first))
    intervals.emplace_back(first, last);
  else
    set.addAll(IntervalSet::of(first, last));
}

} // namespace sintegrity
