#include "sintegrity/ast/value.h"

#include "sintegrity/support/text.h"

#include <algorithm>
#include <charconv>

namespace sintegrity {

Value Value::of(Name label, const Names &names) {
  const std::string &word = names[label];
  int64_t number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  return error == std::errc() ? Value{{}, number} : Value{label};
}

std::string Value::spell(const Names &names) const {
  return name ? names[name] : std::to_string(number);
}

std::string spell(const std::vector<NamedValue> &values, const Names &names) {
  std::vector<std::string> equations;
  equations.reserve(values.size());
  for (const auto &[name, value] : values)
    equations.push_back(names[name] + " = " + value.spell(names));
  return prose(equations, "and");
}

bool isNumeral(std::string_view word) {
  return !word.empty() && std::ranges::all_of(word, [](char c) { return c >= '0' && c <= '9'; });
}

std::string_view withoutLeadingZeros(std::string_view word) {
  return isNumeral(word) ? word.substr(std::min(word.find_first_not_of('0'), word.size() - 1))
                         : word;
}

} // namespace sintegrity
