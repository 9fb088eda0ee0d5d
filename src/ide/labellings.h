#pragma once

#include "sintegrity/passes/unit.h"

namespace sintegrity::ide {

/// One header that inference gave a generic process.
struct Labelling {
  /// None unless a label has one of its variables.
  TheoryId theory;
  /// By slot.
  std::vector<std::string> labels;
  /// The calls that use it. With no `caller`, it is `exec`.
  struct Site {
    ProcId caller;
    Span span;
  };
  std::vector<Site> sites;
};

/// For each written process, the headers that differ.
Table<ProcId, std::vector<Labelling>> labellingsIn(const Unit &unit);

/// What writes the labels that a header leaves out.
std::vector<Edit> fillIn(const Program &program, const Proc &proc, const Labelling &labelling);

} // namespace sintegrity::ide
