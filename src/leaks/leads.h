#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

/// What the checker blamed, for a search to try first. By spelling, so that it serves for any
/// `--exec` of the text.
struct Leads {
  bool isRejected = false;
  std::set<std::string> channels;
  /// The labels of two branches that are out of step, and the values by which they part.
  std::array<std::set<std::string>, 2> labels;
};

Leads leadsIn(const Unit &unit);

} // namespace sintegrity
