// Starting a program at a process other than its `exec`'s.
#pragma once

#include "sintegrity/passes/unit.h"

namespace sintegrity {

struct Redirected {
  std::string text;
  /// Why the entry is no good; empty if it is.
  std::string fault;
};

/// The text of a parsed and lowered unit, with `entry` for its `exec`. An entry is a process, its
/// levels, and then labels for any of its channels: `Relay[#a] i[#hi, #lo] o[#lo]`. The `#`s may be
/// left out. The lines stay where they were.
Redirected redirect(const Unit &unit, std::string_view entry);

} // namespace sintegrity
