#include "sintegrity/reveals/reveals.h"
#include "inputs.h"
#include "io.h"
#include "output.h"
#include "progress.h"
#include "running.h"
#include "sintegrity/passes/pipeline.h"

#include <thread>

namespace sintegrity {
namespace {

Revelation revealWithProgress(const Executable &code, Question question) {
  Progress progress(0, true);
  question.progress = [&](uint64_t runs, uint64_t total) {
    return progress.update(runs, total, "runs");
  };
  try {
    return reveal(code, question);
  } catch (const BadQuestion &fault) {
    throw UsageError(fault.what());
  }
}

ExitCode measureReleases(const Arguments &arguments) {
  Reporter reporter(arguments, {"text", "json"});
  Question question{.depth = arguments.number("depth", 0),
                    .allow = arguments.all("allow"),
                    .threads = std::thread::hardware_concurrency()};
  if (arguments.has("depth") && question.depth == 0)
    throw UsageError("--depth is at least 1");
  question.wantsFigures = question.allow.empty() || !reporter.isText();
  question.maxRuns = arguments.number("max-runs", question.maxRuns);
  for (const std::string &assignment : arguments.all("input"))
    addInputs(question.fixed, assignment);
  for (const std::string &assignment : arguments.all("range"))
    addRange(question.ranges, assignment);
  for (const std::string &list : arguments.all("noise"))
    addNames(question.noise, list);
  std::unique_ptr<Unit> unit = loadForRunning(arguments, reporter, true);
  if (!unit)
    return Rejected;
  // Of a program that every pass accepts, the solver need only look at the releases.
  if (unit->accepted())
    if (auto whole = check(unit->source.name(), std::string(unit->source.text()),
                           {.execValues = unit->execValues, .settings = unit->settings});
        whole->accepted())
      unit = std::move(whole);
  question.observer = {coalitionNamed(unit->program, arguments.all("observer"))};
  const Executable code(*unit);
  const Revelation revelation = revealWithProgress(code, question);

  printResult(reporter.isText()
                  ? renderRevelation(revelation, replayOf(arguments, arguments.file()))
                  : serialize(toJson(revelation)) + "\n");
  if (arguments.has("diagram") && revelation.figures) {
    writeFile(arguments.text("diagram"), drawRevelation(revelation));
  } else if (arguments.has("diagram")) {
    printProblem("note", "there are no figures to draw, so no diagram is written");
    outdateDiagram(arguments, "The count was not complete.");
  }
  return revelation.witness ? LeakFound : Success;
}

} // namespace

Command revealsCommand() {
  return {"reveals",
          "FILE",
          "Count what an observer learns of the secrets, and check that against what is allowed.",
          {
              {"observer", "LEVEL", "who looks, or a coalition 'a&b' (the lowest level)"},
              {"allow", "EXPR", "what may be learnt, with x[k] for input k on x; repeats"},
              {"noise", "X,Y", "these inputs are fair coins, and no secrets"},
              {"input", "X=A,B", "fix the inputs on a channel; repeats"},
              {"range", "X=0..7", "narrow each number that comes on a channel; repeats"},
              {"depth", "N", "the inputs on each endless channel (as many as fit, up to 8)"},
              {"max-runs", "N", "the most runs to count (16777216)"},
              execFlag,
              setFlag,
              {"diagram", "FILE", "draw which secrets give which view, as SVG"},
              {"format", "FORM", "text or json"},
              colourFlag,
          },
          measureReleases};
}

} // namespace sintegrity
