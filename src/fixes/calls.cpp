#include "proposers.h"
#include "sintegrity/support/text.h"

namespace sintegrity {

void proposeForUnknownFunction(const Unit &unit, Diagnostic &error) {
  const Source &source = unit.source;
  const std::string_view name = source.text(error.span);
  if (name != "range" && name != "not")
    return;
  constexpr size_t reach = 200;
  const std::string_view rest = source.text().substr(error.span.end, reach);
  std::vector<std::string> arguments(1);
  size_t at = rest.find('(') + 1;
  for (int depth = 0; at < rest.size() && (depth > 0 || rest[at] != ')'); ++at) {
    depth += int(rest[at] == '(' || rest[at] == '[') - int(rest[at] == ')' || rest[at] == ']');
    if (depth == 0 && rest[at] == ',')
      arguments.emplace_back();
    else if (rest[at] != ' ' || !arguments.back().empty())
      arguments.back() += rest[at];
  }
  const size_t next = rest.find_first_not_of(' ', at + 1);
  if (next == std::string_view::npos)
    return;
  // In `not (a) == b`, it negates the comparison.
  if (name == "not" && std::string_view("=<>!+-*/%^").find(rest[next]) == std::string_view::npos)
    error.propose("change it to '!'",
                  {{error.span.begin, uint32_t(error.span.end + rest.find('('))}, "!"});
  if (name == "not" || arguments.size() > 2)
    return;
  const std::string &end = arguments.back();
  const std::string range =
      (arguments.size() == 1 ? "0" : arguments[0]) + ".." +
      (isNumeral(end) && end.size() < 18 ? std::to_string(std::stoll(end) - 1) : end + " - 1");
  error.propose(fmt::format("change it to '{}'", range),
                {{error.span.begin, uint32_t(error.span.end + at + 1)}, range});
}

} // namespace sintegrity
