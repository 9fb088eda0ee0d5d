#include "sintegrity/core/value.h"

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

} // namespace sintegrity
