// What an observer sees of a path, as terms.
#pragma once

#include "sintegrity/symbolic/explore.h"

namespace sintegrity::symbolic {

inline bool sees(const Lattice &lattice, const Observer &observer, const Input &input) {
  return observer.viewOf(lattice, input.label, input.level) == View::Visible;
}

/// For each channel and position, whether a message comes there, and what is seen of it.
struct SymbolicView {
  /// Two runs have one view exactly if they agree on these, but for the runs that are in a cycle.
  TermList exact;
  /// Where data decides the positions, these simpler terms are enough. Else it is empty.
  TermList sufficient;
};

/// Of the channels for which `isWatched` holds.
SymbolicView viewOf(Terms &terms, const Exploration &exploration, const Path &path,
                    const Lattice &lattice, const Observer &observer,
                    const std::function<bool(const Port &)> &isWatched);

/// All that is sent at each position of each channel. The first word tells the kind of message, and
/// is 0 where none comes.
std::map<std::string, std::vector<TermList>> outputsOf(Terms &terms, const Exploration &exploration,
                                                       const Path &path, const Lattice &lattice);

} // namespace sintegrity::symbolic
