#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity {

struct Premise {
  std::string text;
  bool holds;
};

/// One application of a rule, under the paper's name for it.
struct Inference {
  std::string rule;
  std::string conclusion;
  std::vector<Premise> premises;
  /// The inferences that prove its other premises.
  std::vector<size_t> children;
  /// Goes up only where the tree forks, so that a long body does not drift to the right.
  size_t depth = 0;
};

/// In preorder. It ends, on each path, at the first premise that fails.
using Derivation = std::vector<Inference>;

/// Puts together what the passes recorded, with a tree for each instance, each copy, and each part
/// after a `regrade`. Empty if `session` did not reach the process.
Derivation derive(const Unit &unit, ast::ProcId definition);

std::string renderText(const Derivation &derivation);
/// A whole document, which needs only the AMS packages.
std::string renderLatex(const Derivation &derivation);

} // namespace sintegrity
