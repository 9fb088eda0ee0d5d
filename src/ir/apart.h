#pragma once

#include <fmt/format.h>
#include <string>
#include <unordered_set>

namespace sintegrity {

/// Gives out names that differ from all before: `x`, then `x_1`, `y_2`.
class Apart {
public:
  std::string take(const std::string &wanted) {
    std::string name = wanted;
    while (!taken_.insert(name).second)
      name = fmt::format("{}_{}", wanted, ++suffix_);
    return name;
  }

private:
  std::unordered_set<std::string> taken_;
  size_t suffix_ = 0;
};

} // namespace sintegrity
