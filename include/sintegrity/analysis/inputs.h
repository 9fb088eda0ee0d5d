// What a policy can read of the inputs on a channel.
#pragma once

#include "sintegrity/kernel/type_graph.h"

namespace sintegrity {

/// The points at which the environment may send next, whatever the program sends first. Sets
/// `mayEnd` if the program may close the channel instead.
std::vector<TypeId> inputsAhead(const Core &core, const TypeGraph &types, std::vector<TypeId> from,
                                bool programProvides, bool &mayEnd);

/// Whether the environment's messages can go on for ever.
bool hasEndlessInput(const Core &core, const TypeGraph &types, TypeId start, bool programProvides);

/// A number, a bool, or else `Sorts::tag`.
SortId sortOfTag(const Names &names, Name tag);

/// The sorts of the values that come in, as far as all runs agree on them. A protocol with no end
/// gets `depth` inputs.
std::vector<SortId> sortsOfInputs(const Core &core, const TypeGraph &types, TypeId start,
                                  bool programProvides, size_t depth);

} // namespace sintegrity
