// Whether two programs send the same, on all inputs up to a depth.
#pragma once

#include "sintegrity/verify/verify.h"

namespace sintegrity {

struct Equivalence {
  /// Refuted, only once the interpreter has confirmed the rest.
  Result result = Result::Undecided;
  Inputs inputs{};
  /// What each program then sends on the first channel where they differ.
  std::string channel{};
  WordPair sent{};
};

/// Channels of one name must have one protocol.
Equivalence compareOutputs(const Executable &first, const Executable &second, size_t depth);
/// Whether two ports of two programs allow the same messages.
bool haveOneProtocol(const Executable &first, TypeId left, const Executable &second, TypeId right);

} // namespace sintegrity
