// Quicker versions of two functions of ANTLR 4.9's runtime. cmake/Antlr.cmake has the linker put
// them in the place of the originals. Elsewhere this file is not linked.
#include "antlr4-runtime.h"

namespace sintegrity {

using antlr4::misc::Interval;
using antlr4::misc::IntervalSet;

void addInterval(IntervalSet &set, ssize_t first,
                 ssize_t last) __asm__("__wrap__ZN6antlr44misc11IntervalSet3addEll");
void exitRule(antlr4::Parser &parser) __asm__("__wrap__ZN6antlr46Parser8exitRuleEv");

/// The original searches the whole set for each interval of the grammar's Unicode classes, which
/// would be half the cost of checking a small file. They come sorted, so this appends them.
void addInterval(IntervalSet &set, ssize_t first, ssize_t last) {
  auto &intervals = const_cast<std::vector<Interval> &>(set.getIntervals());
  if (first <= last && (intervals.empty() || intervals.back().b + 1 < first))
    intervals.emplace_back(first, last);
  else
    set.addAll(IntervalSet::of(first, last));
}

/// The original's `dynamic_cast` would be a tenth of the cost of checking a large file. It also
/// serves listeners and rules that match the end of the file, which we do not use.
void exitRule(antlr4::Parser &parser) {
  antlr4::ParserRuleContext &tree = *parser.getContext();
  tree.stop = parser.getTokenStream()->LT(-1);
  parser.setState(tree.invokingState);
  parser.setContext(static_cast<antlr4::ParserRuleContext *>(tree.parent));
}

} // namespace sintegrity
