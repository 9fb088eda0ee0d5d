// Starting a program at a process other than its `exec`'s.
#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

struct Redirected {
  std::string text;
  /// Why the entry is no good; empty if it is.
  std::string fault;
  /// To check the text with, if the process has parameters or cells.
  std::optional<ExecValues> values;
  /// The same, with the labels on a twin of the process, so that they bind none of its other uses.
  std::string twinned;
};

/// The text of a parsed and lowered unit, with `entry` for its `exec`. An entry is a process, its
/// type arguments and levels, and then labels for its channels and cells, and values for its plain
/// parameters: `Relay<digit>[#a] i[#hi, #lo] o[#lo] n=2`. The `#`s may be left out. The lines stay
/// where they were.
Redirected redirect(const Unit &unit, std::string_view entry);

} // namespace sintegrity
