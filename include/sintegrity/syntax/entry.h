#pragma once

#include <optional>
#include <string>
#include <vector>

namespace sintegrity {

/// What `--exec` is given, as in `Relay<digit>[#a] i[#hi, #lo] o[#lo] n=2`.
struct Entry {
  /// For each term, the levels that it joins, as they are written.
  using Terms = std::vector<std::vector<std::string>>;

  /// A label for a channel or a cell, or else a value for a plain parameter.
  struct Setting {
    std::string name;
    Terms label;
    std::string value;
  };

  std::string process;
  /// With their `<` and `>`.
  std::string types;
  Terms terms;
  std::vector<Setting> settings;
};

/// None if the text is outside the grammar's rule `entry`.
std::optional<Entry> parseEntry(std::string_view text);

} // namespace sintegrity
