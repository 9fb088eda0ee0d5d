// Counts the views of a program that has too many inputs to run.
#pragma once

#include "sintegrity/verify/verify.h"

namespace sintegrity {

struct ViewCount {
  double views = 0;
  /// Unless it is exact, its logarithm is within `errorBits` with the probability `confidence`.
  bool isExact = true;
  double errorBits = 0;
  double confidence = 1;
};

/// Of the claim, it reads the observer, the scope and the work. It lists at most `mostListed`, and
/// else estimates, from the seed. None if the view depends on an input that is seen, or the work
/// runs out. Throws `BadQuestion`.
std::optional<ViewCount> countViews(const Executable &code, const Claim &claim,
                                    size_t mostListed = 1'024, uint64_t seed = 1);

} // namespace sintegrity
