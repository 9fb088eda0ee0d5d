#pragma once

#include "sintegrity/symbolic/circuit.h"

#include <set>

namespace sintegrity::verify {

using symbolic::Assignment;
using symbolic::Circuit;
using symbolic::concatenate;
using symbolic::Cone;
using symbolic::Linear;
using symbolic::Meter;
using symbolic::Node;
using symbolic::Part;
using symbolic::SideCondition;
using symbolic::Substitution;
using symbolic::Term;
using symbolic::TermList;
using symbolic::Terms;

/// Do all secrets that agree on what is granted give each view with the same likelihood? A variable
/// that is neither a secret nor noise is seen, and so is the same in both runs.
struct Problem {
  /// As in `SymbolicView`.
  TermList view;
  TermList sufficient;
  TermList granted;
  std::set<Term> secrets;
  /// That which is not seen.
  std::set<Term> noise;
};

/// The inputs of two runs.
using Pair = std::array<Assignment, 2>;

} // namespace sintegrity::verify
