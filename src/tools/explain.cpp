#include "assets.h"
#include "explanations.h"
#include "io.h"
#include "sintegrity/support/text.h"

#include <fmt/format.h>
#include <sstream>

namespace sintegrity {
namespace {

ExitCode explain(const Arguments &arguments) {
  if (arguments.operands.size() > 1)
    throw UsageError("explain takes one code");
  if (arguments.operands.empty()) {
    for (const Explanation &entry : explanations())
      printResult(entry.code + "\n");
    return Success;
  }
  const std::string &code = arguments.operands.front();
  Speller speller(code);
  for (const Explanation &entry : explanations()) {
    speller.consider(entry.code);
    if (entry.code == code) {
      printResult(fmt::format("{}\n\n{}", code, entry.rule));
      if (!entry.wrong.empty())
        printResult(fmt::format("\nA program that breaks the rule:\n\n{}\nIts repair:\n\n{}",
                                entry.wrong, entry.repaired));
      return Success;
    }
  }
  throw UsageError(fmt::format("unknown code '{}'; {}", code,
                               speller.hintOr("'sintegrity explain' lists them")));
}

} // namespace

/// A section is a heading, the rule, and a diff from the wrong program to its repair.
std::vector<Explanation> explanations() {
  std::vector<Explanation> entries;
  std::istringstream page{std::string(assetNamed("codes.md")->bytes)};
  bool inDiff = false;
  for (std::string line; std::getline(page, line);) {
    if (line.starts_with("### ")) {
      entries.push_back({line.substr(4), "", "", ""});
    } else if (line.starts_with("```")) {
      inDiff = !inDiff;
    } else if (entries.empty() || line.empty() || line.starts_with("## ")) {
      continue;
    } else if (!inDiff) {
      entries.back().rule += line + "\n";
    } else {
      const std::string shown = fmt::format("    {}\n", line.substr(1));
      entries.back().wrong += line[0] == '+' ? "" : shown;
      entries.back().repaired += line[0] == '-' ? "" : shown;
    }
  }
  return entries;
}

Command explainCommand() {
  return {"explain",
          "[CODE]",
          "Print the rule behind a diagnostic's code, with a wrong program and its repair.",
          {},
          explain};
}

} // namespace sintegrity
