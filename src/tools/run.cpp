#include "inputs.h"
#include "io.h"
#include "output.h"
#include "progress.h"
#include "running.h"
#include "sintegrity/runtime/diagram.h"
#include "sintegrity/runtime/outcome.h"
#include "sintegrity/runtime/verifier.h"
#include "sintegrity/support/text.h"

#include <iostream>
#include <set>

namespace sintegrity {
namespace {

constexpr uint64_t defaultSteps = 1'000'000;
/// Steps between two looks at the terminal.
constexpr uint64_t stride = 1U << 14U;

Inputs inputsFrom(const Arguments &arguments) {
  Inputs inputs;
  for (const std::string &path : arguments.all("inputs")) {
    const Decoded file = decode(readFile(path));
    if (file.firstForeignByte)
      printProblem("warning",
                   fmt::format("'{}' is not UTF-8, so it is read as Windows-1252", path));
    addInputsFromJson(inputs, displayName(path), file.text);
  }
  for (const std::string &assignment : arguments.all("input"))
    addInputs(inputs, assignment);
  return inputs;
}

class Runner {
public:
  Runner(const Arguments &arguments, const Unit &unit, bool json)
      : arguments_(arguments), json_(json), code_(unit), verifier_(code_),
        run_(code_, inputsFrom(arguments), arguments.number("seed", 0),
             arguments.has("random-inputs")),
        observer_(observerNamed(unit.program, arguments.text("observer"))),
        maxSteps_(arguments.number("max-steps", defaultSteps)), traces_(arguments.has("trace")),
        verifies_(arguments.has("verify-configuration")),
        interactive_(arguments.has("interactive")) {
    checkChannels(run_);
    run_.script.mostBytes =
        limits::transcriptBytes * std::clamp<uint64_t>(maxSteps_ / defaultSteps, 1, 1U << 20U);
  }

  ExitCode run() {
    const Status status = advance();
    if (!run_.script.error.empty())
      throw UsageError(run_.script.error);
    if (!fault_.empty()) {
      printProblem("error", fmt::format("after {}, the configuration is ill-typed: {}",
                                        counted(run_.configuration.steps, "step"), fault_));
      return Rejected;
    }
    warn();
    printResult(json_ ? serialize(toJson(run_, status, observer_)) + "\n"
                      : toText(run_, status, observer_));
    if (arguments_.has("diagram"))
      writeFile(
          arguments_.text("diagram"),
          drawRun(run_, drawn_, {observer_, {}}).document("A run of " + code_.unit.source.name()));
    return Success;
  }

private:
  Status advance() {
    Progress progress(maxSteps_, !traces_ && !interactive_);
    Status status = advanceTo(0);
    while (fault_.empty() && run_.script.error.empty() && !run_.portsTooDeep() &&
           !run_.script.isFull() && status != Status::Finished && status != Status::Stopped &&
           run_.configuration.steps < maxSteps_ && progress.update(run_.configuration.steps)) {
      const bool mayAsk =
          interactive_ && (status == Status::Waiting || run_.configuration.steps % stride == 0);
      if (!(mayAsk && ask()) && status == Status::Waiting)
        break;
      const uint64_t steps = run_.configuration.steps;
      status =
          advanceTo(std::min(maxSteps_, verifies_ ? steps + 1 : steps - steps % stride + stride));
    }
    return status;
  }

  Status advanceTo(uint64_t steps) {
    const bool draws = arguments_.has("diagram") && drawn_.steps.size() < diagramSteps;
    History history;
    const Status status =
        run_.advanceTo(steps, traces_ || draws || interactive_ ? &history : nullptr);
    if (traces_)
      (json_ ? printDiagnostic : printResult)(renderTrace(run_, history, observer_));
    else if (interactive_)
      printOutputs(history);
    if (draws) {
      drawn_.steps.insert(drawn_.steps.end(), history.steps.begin(), history.steps.end());
      drawn_.crossings.insert(drawn_.crossings.end(), history.crossings.begin(),
                              history.crossings.end());
    }
    if (verifies_)
      fault_ = verifier_.fault(run_.configuration);
    return status;
  }

  void printOutputs(const History &history) const {
    for (const Crossing &crossing : history.crossings)
      if (!crossing.inward)
        printDiagnostic(renderCrossing(run_, crossing, observer_));
  }

  /// Asks for one input that a step waits for. False if there is none to be had.
  bool ask() {
    for (const PortId id : run_.configuration.ports.ids()) {
      const Port &port = run_.configuration.ports[id];
      while (port.starved && !silenced_.contains(id)) {
        printDiagnostic(fmt::format("input on {} ({}, or Enter to fall silent)> ", port.name,
                                    Alphabet(code_, port.type).describe()));
        std::string line;
        if (!std::getline(std::cin, line)) {
          printDiagnostic("\n");
          return interactive_ = false;
        }
        if (const std::string word = tidied(line); word.empty()) {
          silenced_.insert(id);
        } else if (Alphabet(code_, port.type).parse(word)) {
          run_.supply(id, word);
          return true;
        } else {
          printProblem("error", fmt::format("'{}' allows only {} here", port.name,
                                            Alphabet(code_, port.type).describe(word)));
        }
      }
    }
    return false;
  }

  void warn() const {
    // Where data wraps may depend on a secret.
    if (!observer_)
      printDiagnostic(renderWraps(run_));
    if (Progress::interrupted())
      printProblem("note", "interrupted; this is what happened so far");
    if (run_.portsTooDeep())
      printProblem("warning",
                   fmt::format("stopped at the limit of {} for channels that travel along one "
                               "another into the interface",
                               limits::portDepth));
    if (run_.script.isFull())
      printProblem("warning", fmt::format("stopped at the limit of {} MiB of messages; a larger "
                                          "--max-steps raises it",
                                          run_.script.mostBytes >> 20U));
    size_t unread = 0;
    for (const auto &[channel, words] : run_.script.inputs) {
      const size_t read = run_.transcript(channel).inputs.size();
      if (read < words.size() && ++unread <= limits::runWarnings)
        printProblem("warning", fmt::format("{} on '{}' never read, from '{}' on",
                                            counted(words.size() - read, "input"), channel,
                                            clip(words[read], 60)));
    }
    if (unread > limits::runWarnings)
      printProblem("warning", fmt::format("inputs never read on {} more",
                                          counted(unread - limits::runWarnings, "channel")));
  }

  const Arguments &arguments_;
  bool json_;
  Executable code_;
  Verifier verifier_;
  Run run_;
  LevelId observer_;
  uint64_t maxSteps_;
  bool traces_;
  bool verifies_;
  bool interactive_;
  History drawn_;
  std::set<PortId> silenced_;
  std::string fault_;
};

ExitCode runProgram(const Arguments &arguments) {
  if (arguments.has("interactive") && arguments.has("random-inputs"))
    throw UsageError("--interactive and --random-inputs cannot both answer");
  if (int(arguments.file() == "-") + int(arguments.text("inputs") == "-") +
          int(arguments.has("interactive")) >
      1)
    throw UsageError("only one of the program, --inputs and --interactive can use standard input");
  Reporter reporter(arguments, {"text", "json"});
  const std::unique_ptr<Unit> unit =
      loadForRunning(arguments, reporter, arguments.has("unchecked"));
  return unit ? Runner(arguments, *unit, !reporter.isText()).run() : Rejected;
}

} // namespace

Command runCommand() {
  return {"run",
          "FILE",
          "Run a program's exec process against an environment.",
          {
              {"input", "X=A,B", "send A, then B, on the channel X; repeats append"},
              {"inputs", "FILE", R"(the same from JSON: {"x": ["a", "b"]})"},
              {"random-inputs", "", "answer at random once the given inputs are used up"},
              {"interactive", "", "ask at the terminal once the given inputs are used up"},
              {"seed", "N", "the seed of the schedule and the random inputs (0)"},
              {"max-steps", "N", "stop after N steps (1000000)"},
              {"unchecked", "", "run a program that only signature, infer, ifc or sync rejects"},
              execFlag,
              setFlag,
              {"verify-configuration", "", "type the whole configuration after every step"},
              {"observer", "LEVEL", "show only what that level sees; its # may be left out"},
              {"trace", "", "print each step, with its running level"},
              {"diagram", "FILE", "draw a sequence diagram, as SVG"},
              {"format", "FORM", "text or json"},
              colourFlag,
          },
          runProgram};
}

} // namespace sintegrity
