#pragma once

#include "sintegrity/ir/program.h"
#include "sintegrity/kernel/lattice.h"

namespace sintegrity {

/// The Hasse diagram, with the top at the top.
std::string hasseAsGraphviz(const Program &program, const Lattice &lattice);
/// The same as a picture, for where Graphviz is not at hand.
std::string hasseAsSvg(const Program &program, const Lattice &lattice);

} // namespace sintegrity
