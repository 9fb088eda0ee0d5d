#include "running.h"

#include "io.h"
#include "output.h"
#include "sintegrity/fixes/gate.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/runtime/entry.h"
#include "sintegrity/support/svg.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"

namespace sintegrity {
namespace {

Redirected textToRun(const Arguments &arguments) {
  std::string bytes = readFile(arguments.file());
  if (!arguments.has("exec"))
    return {std::move(bytes)};
  const std::unique_ptr<Unit> unit =
      check("", bytes, {.passes = {Pass::Lower}, .settings = arguments.settings()});
  if (!unit->passed(Pass::Parse))
    return {std::move(bytes)};
  Redirected redirected = redirect(*unit, arguments.text("exec"));
  if (!redirected.fault.empty())
    throw UsageError(
        fmt::format("--exec '{}': {}", clip(arguments.text("exec"), 80), redirected.fault));
  return redirected;
}

} // namespace

std::unique_ptr<Unit> loadForRunning(const Arguments &arguments, Reporter &reporter, bool unchecked,
                                     std::string_view purpose) {
  refuseOverwrite(arguments.text("diagram"), {arguments.file()});
  refuseOverwrite(arguments.text("diagram"), arguments.all("inputs"));
  // A run needs the labels that `ifc` finds, and a flood of `signature` errors would stop it.
  auto [text, fault, values, twinned] = textToRun(arguments);
  std::unique_ptr<Unit> unit =
      check(displayName(arguments.file()), std::move(text),
            {.passes = unchecked ? PassSet{Pass::Ifc} : passesThrough(Pass::Sync),
             .execValues = values,
             .settings = arguments.settings()});
  if (!unit->badFlag.empty())
    throw UsageError(unit->badFlag);
  if (!unit->accepted() && unit->runnable() &&
      (unchecked || (!twinned.empty() && check("", std::move(twinned),
                                               {.execValues = values, .settings = unit->settings})
                                             ->accepted())))
    return unit;
  confirmFixes(*unit);
  reporter.add(*unit);
  if (unit->accepted())
    return unit;
  if (unit->runnable() && reporter.isText())
    printDiagnostic(fmt::format("To {} all the same, add --unchecked.\n", purpose));
  printResult(reporter.results());
  outdateDiagram(arguments, "The program is rejected, so there is no run to draw.");
  return nullptr;
}

Replay replayOf(const Arguments &arguments, const std::string &path, bool unchecked) {
  std::string command =
      (unchecked ? "sintegrity run --unchecked " : "sintegrity run ") + shellWord(printable(path));
  for (const std::string &setting : arguments.all("set"))
    command += " --set " + shellWord(printable(setting));
  return {command, arguments.text("exec"), [](const std::string &json) {
            return saveTemporary("sintegrity-inputs-", ".json", json);
          }};
}

void outdateDiagram(const Arguments &arguments, std::string_view why) {
  if (!isStoredFile(arguments.text("diagram")))
    return;
  Svg svg;
  svg.text({0, 12}, why);
  writeFile(arguments.text("diagram"), svg.document(why));
}

} // namespace sintegrity
