// Makes a witness small enough to read, for each search that finds one.
#pragma once

#include "sintegrity/leaks/leaks.h"

namespace sintegrity {

using InputPair = std::array<Inputs, 2>;

/// Adds the pairs in which one input of the second run on a channel is more like the first run's.
void addCloserPairs(const InputPair &inputs, const std::string &channel,
                    std::vector<InputPair> &pairs);

/// Takes one of the `candidates` after another, while `show` makes a witness of it within so many
/// steps.
void shrink(InputPair &inputs, Witness &witness,
            const std::function<std::vector<InputPair>()> &candidates,
            const std::function<std::optional<Witness>(const InputPair &, uint64_t)> &show);

} // namespace sintegrity
