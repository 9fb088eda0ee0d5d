#include "inputs.h"
#include "io.h"
#include "output.h"
#include "progress.h"
#include "running.h"
#include "sintegrity/leaks/json.h"

namespace sintegrity {
namespace {

Findings searchWithProgress(const Executable &code, LeakSearch search) {
  Progress progress(search.maxSteps, true);
  search.progress = [&](uint64_t steps) { return progress.update(steps); };
  return searchForLeaks(code, search);
}

ExitCode findLeaks(const Arguments &arguments) {
  Reporter reporter(arguments, {"text", "json"});
  LeakSearch search;
  search.depth = arguments.number("depth", search.depth);
  search.maxSteps = arguments.number("max-steps", search.maxSteps);
  const std::unique_ptr<Unit> unit = loadForRunning(arguments, reporter, true);
  if (!unit)
    return Rejected;
  search.observer = observerNamed(unit->program, arguments.text("observer"));
  const Executable code(*unit);
  const Findings findings = searchWithProgress(code, search);

  printResult(reporter.isText() ? renderLeakReport(findings, replayOf(arguments, arguments.file()))
                                : serialize(toJson(findings)) + "\n");
  if (arguments.has("diagram") && findings.firstWitness()) {
    writeFile(arguments.text("diagram"), drawWitness(*findings.firstWitness()));
  } else if (arguments.has("diagram")) {
    printProblem("note", "there is no leak to draw, so no diagram is written");
    outdateDiagram(arguments, "No leak was found.");
  }
  return findings.atExec.witness ? LeakFound : Success;
}

} // namespace

Command leaksCommand() {
  return {"leaks",
          "FILE",
          "Search for two runs that an observer can tell apart by a secret.",
          {
              {"observer", "LEVEL", "search for this level only; its # may be left out"},
              {"depth", "N", "try at most N inputs on each channel (no bound)"},
              execFlag,
              setFlag,
              {"max-steps", "N", "the budget of the whole search (5000000)"},
              {"diagram", "FILE", "draw both runs, as SVG"},
              {"format", "FORM", "text or json"},
              colourFlag,
          },
          findLeaks};
}

} // namespace sintegrity
