#include "io.h"
#include "reporter.h"
#include "rewrite.h"
#include "sintegrity/fixes/gate.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/unicode.h"

namespace sintegrity {
namespace {

/// Each takes a few checks of the whole text.
constexpr size_t mostFixes = 200;

ExitCode fixFile(const Arguments &arguments, const SavedFile &file, Reporter &reporter) {
  std::string text = file.decoded.text;
  std::string taken;
  std::unique_ptr<Unit> unit;
  size_t count = 0;
  for (;; ++count) {
    unit = std::make_unique<Unit>(displayName(file.path), Decoded{text});
    unit->settings = arguments.settings();
    runPasses(*unit, passesThrough(Pass::Sync));
    if (!unit->badFlag.empty())
      throw UsageError(unit->badFlag);
    const Diagnostic *error =
        count < mostFixes ? confirmFirstFix(*unit, arguments.has("change-behaviour")) : nullptr;
    if (!error)
      break;
    const auto [line, column] = unit->source.position(error->span.begin);
    taken += printable(fmt::format("{}:{}:{}: fixed: {} [{}]", unit->source.name(), line, column,
                                   error->fixes[0].message, error->code->name)) +
             "\n";
    text = edited(text, error->fixes[0].edits);
  }
  deliver(arguments, file, text);
  printDiagnostic(taken);
  confirmFixes(*unit);
  // This is the command that the mark would point to.
  for (Diagnostic &each : unit->diagnostics.all())
    each.hasUntriedRepairs &= !arguments.has("change-behaviour");
  reporter.add(*unit);
  if (count == mostFixes && !unit->accepted())
    printProblem("note",
                 fmt::format("stopped after {} fixes; run 'sintegrity fix' on the result for more",
                             mostFixes));
  else if (!arguments.has("change-behaviour") &&
           std::ranges::any_of(unit->diagnostics.all(),
                               [](const Diagnostic &each) { return !each.fixes.empty(); }))
    printProblem(
        "note",
        "--change-behaviour also takes the fixes that change, or guess, what is sent or received");
  return unit->accepted() ? Success : Rejected;
}

ExitCode fixFiles(const Arguments &arguments) {
  Reporter reporter(arguments, {"text"});
  return forEachFile(arguments, "fix",
                     [&](const SavedFile &file) { return fixFile(arguments, file, reporter); });
}

} // namespace

Command fixCommand() {
  return {"fix",
          "FILE...",
          "Take one checked fix after another, and print or rewrite the program.",
          {
              inPlaceFlag,
              {"change-behaviour", "",
               "also take fixes that change, or guess, what is sent or received"},
              setFlag,
              colourFlag,
          },
          fixFiles};
}

} // namespace sintegrity
