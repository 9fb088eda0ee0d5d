#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"
#include "sintegrity/tools/command.h"

#include <algorithm>
#include <charconv>
#include <fmt/format.h>

namespace sintegrity {

std::vector<std::string> Arguments::all(std::string_view flag) const {
  return has(flag) ? flags.find(flag)->second : std::vector<std::string>();
}

std::string Arguments::text(std::string_view flag, std::string_view otherwise) const {
  return has(flag) ? all(flag).back() : std::string(otherwise);
}

uint64_t Arguments::number(std::string_view flag, uint64_t otherwise) const {
  if (!has(flag))
    return otherwise;
  const std::string digits = text(flag);
  uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size())
    throw UsageError(
        fmt::format("--{} takes a whole number from 0 to 2^64 - 1, not '{}'", flag, digits));
  return value;
}

std::string Arguments::choice(std::string_view flag,
                              const std::vector<std::string> &choices) const {
  std::string value = text(flag, choices.front());
  if (std::find(choices.begin(), choices.end(), value) == choices.end())
    throw UsageError(fmt::format("--{} takes {}, not '{}'", flag, prose(choices, "or"), value));
  return value;
}

std::map<std::string, std::string> Arguments::settings() const {
  std::map<std::string, std::string> values;
  for (const std::string &setting : all("set")) {
    const std::string text = toNfc(plainSpaces(setting));
    const size_t equals = text.find('=');
    if (equals == std::string::npos)
      throw UsageError(fmt::format("--set takes NAME=VALUE, not '{}'", clip(text, 60)));
    values[text.substr(0, text.find_first_of(" ="))] = text.substr(equals + 1);
  }
  return values;
}

const std::string &Arguments::file() const {
  if (operands.size() != 1)
    throw UsageError(fmt::format("this command takes one file, but is given {}", operands.size()));
  return operands.front();
}

} // namespace sintegrity
