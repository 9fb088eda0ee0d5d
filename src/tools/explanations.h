#pragma once

#include <string>
#include <vector>

namespace sintegrity {

/// A section of docs/codes.md.
struct Explanation {
  std::string code;
  std::string rule;
  std::string wrong;
  std::string repaired;
};

std::vector<Explanation> explanations();

} // namespace sintegrity
