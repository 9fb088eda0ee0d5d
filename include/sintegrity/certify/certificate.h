// A Coq file that proves one program noninterferent. The proof is in test/proof, and its Words.v
// defines the names with which a core is written here.
#pragma once

#include "sintegrity/runtime/executable.h"

namespace sintegrity {

/// The Coq definitions of the core that runs, as `the_program`, and of the interface channels that
/// may declassify, as `the_releases`. An unknown label is guessed. Throws `PastLimit`.
std::string coreInCoq(const Executable &code);

/// The whole file. `proof` has the text of each Coq file that the theorem needs, in order.
std::string certificate(const Executable &code, std::span<const std::string_view> proof);

/// A level as the set of those above it; and the words of a tag or of data.
std::string levelInCoq(const Lattice &lattice, LevelId level);
std::string valueInCoq(const Program &program, const Message &message);

} // namespace sintegrity
