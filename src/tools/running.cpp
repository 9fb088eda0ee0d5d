#include "running.h"

#include "io.h"
#include "output.h"
#include "sintegrity/passes/fix_gate.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/runtime/entry.h"
#include "sintegrity/support/svg.h"
#include "sintegrity/support/text.h"

namespace sintegrity {
namespace {

Json toJson(const std::vector<Words> &channels) {
  // Keys are distinct, so they can be appended without the search that makes insertion quadratic.
  Json::object_t object;
  object.reserve(channels.size());
  for (const Words &entry : channels)
    object.emplace_back(entry.channel, entry.words);
  return object;
}

std::vector<std::string> starvedChannels(const Run &run, LevelId observer) {
  std::vector<std::string> names;
  for (const Port &port : run.configuration.ports)
    if (port.starved && viewOf(run.code->lattice, port.label, observer) != View::Hidden)
      names.push_back(port.name);
  return names;
}

std::string textToRun(const Arguments &arguments) {
  std::string bytes = readFile(arguments.file());
  if (!arguments.has("exec"))
    return bytes;
  const std::unique_ptr<Unit> unit = check("", bytes, {{Pass::Lower}});
  if (!unit->passed(Pass::Parse))
    return bytes;
  const Redirected redirected = redirect(*unit, arguments.text("exec"));
  if (!redirected.fault.empty())
    throw UsageError(
        fmt::format("--exec '{}': {}", clip(arguments.text("exec"), 80), redirected.fault));
  return redirected.text;
}

void addWitness(Json &json, const Witness &witness) {
  json["result"] = witness.name();
  json["observer"] = witness.observerName();
  json["channel"] = witness.channel;
  for (const Run &run : witness.runs)
    json["runs"].push_back({{"inputs", run.script.inputs},
                            {"outputs", toJson(observe(run, &Transcript::outputs, {}))},
                            {"steps", run.configuration.steps}});
}

} // namespace

std::unique_ptr<Unit> loadForRunning(const Arguments &arguments, Reporter &reporter,
                                     bool unchecked) {
  refuseOverwrite(arguments.text("diagram"), {arguments.file()});
  refuseOverwrite(arguments.text("diagram"), arguments.all("inputs"));
  // A run needs the labels that `ifc` finds, and a flood of `signature` errors would stop it.
  std::unique_ptr<Unit> unit = check(displayName(arguments.file()), textToRun(arguments),
                                     {unchecked ? PassSet{Pass::Ifc} : passesThrough(Pass::Sync)});
  if (unchecked && !unit->accepted() && unit->runnable())
    return unit;
  confirmFixes(*unit);
  reporter.add(*unit);
  if (unit->accepted())
    return unit;
  if (unit->runnable() && reporter.isText())
    printDiagnostic("To run it all the same, add --unchecked.\n");
  printResult(reporter.results());
  outdateDiagram(arguments, "The program is rejected, so there is no run to draw.");
  return nullptr;
}

void outdateDiagram(const Arguments &arguments, std::string_view why) {
  if (!isStoredFile(arguments.text("diagram")))
    return;
  Svg svg;
  svg.text({0, 12}, why);
  writeFile(arguments.text("diagram"), svg.document(why));
}

LevelId observerNamed(const Program &program, const std::string &name) {
  if (name.empty())
    return {};
  const std::string level = name.starts_with('#') ? name : "#" + name;
  const Name wanted = program.names.find(level);
  std::vector<std::string> names;
  for (const LevelId id : program.levels.ids()) {
    if (program.levels[id].name == wanted)
      return id;
    names.push_back(program.spell(program.levels[id]));
  }
  throw UsageError(fmt::format("the observer '{}' is not a level; the program has {}", name,
                               alternatives(level, names, "and")));
}

Json toJson(const Run &run, Status status, LevelId observer) {
  Json result = {{"status", nameOf(status)},
                 {"steps", run.configuration.steps},
                 {"outputs", toJson(observe(run, &Transcript::outputs, observer))},
                 {"inputs", toJson(observe(run, &Transcript::inputs, observer))}};
  if (status == Status::Waiting)
    result["waitingOn"] = starvedChannels(run, observer);
  return result;
}

Json toJson(const Findings &findings) {
  const LeakResult &result = findings.atExec;
  Json json = {{"result", result.name()}};
  if (result.witness)
    addWitness(json, *result.witness);
  json["states"] = result.states;
  json["steps"] = result.steps;
  json["exhaustive"] = result.exhaustive();
  if (!findings.inside)
    return json;
  json["inside"] = Json::array();
  for (const InsideLeak &leak : findings.inside->leaks)
    addWitness(json["inside"].emplace_back(Json{{"exec", leak.entry}}), leak.witness);
  json["onlyCautious"] = findings.onlyCautious;
  return json;
}

std::string toText(const Run &run, Status status, LevelId observer) {
  std::string text;
  for (const Words &entry : observe(run, &Transcript::outputs, observer))
    text += fmt::format("{}: {}\n", entry.channel, joined(entry.words, ", ", std::identity()));
  text += nameOf(status);
  if (const auto starved = starvedChannels(run, observer);
      status == Status::Waiting && !starved.empty())
    text += " for input on " + prose(starved, "and");
  // How many steps were taken is more than an observer sees.
  return text +
         (observer ? "\n" : fmt::format(" after {}\n", counted(run.configuration.steps, "step")));
}

} // namespace sintegrity
