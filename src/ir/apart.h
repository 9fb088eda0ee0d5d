#pragma once

#include <cctype>
#include <fmt/format.h>
#include <string>
#include <unordered_set>

namespace sintegrity {

/// Gives out names that differ from all before: `x`, then `x_1`, `y_2`.
class Apart {
public:
  /// What no name may hold, as in `hours[2]` or `receive x`, becomes `_`.
  std::string take(const std::string &text) {
    std::string wanted;
    for (const char byte : text)
      if (std::isalnum(uint8_t(byte)) != 0 || uint8_t(byte) > 127 ||
          std::string_view("#_'").find(byte) != std::string_view::npos)
        wanted += byte;
      else if (!wanted.empty() && wanted.back() != '_')
        wanted += '_';
    if (wanted != text && wanted.ends_with('_'))
      wanted.pop_back();
    wanted = wanted == "_" ? "x" : std::isdigit(uint8_t(wanted[0])) != 0 ? "t" + wanted : wanted;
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
