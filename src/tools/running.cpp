#include "running.h"

#include "io.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"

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

} // namespace

std::string tidied(std::string_view word) {
  const std::string text = toNfc(plainSpaces(word));
  const size_t begin = std::min(text.find_first_not_of(" \t\r"), text.size());
  return text.substr(begin, text.find_last_not_of(" \t\r") + 1 - begin);
}

std::unique_ptr<Unit> loadForRunning(const Arguments &arguments, Reporter &reporter,
                                     bool unchecked) {
  refuseOverwrite(arguments.text("diagram"), {arguments.file(), arguments.text("inputs")});
  std::unique_ptr<Unit> unit = check(displayName(arguments.file()), readFile(arguments.file()));
  if (unit->accepted() || !unchecked || !unit->runnable())
    reporter.add(*unit);
  if (unit->accepted() || (unchecked && unit->runnable()))
    return unit;
  if (unit->runnable() && reporter.isText())
    printDiagnostic("To run it all the same, add --unchecked.\n");
  printResult(reporter.results());
  return nullptr;
}

LevelId observerNamed(const Program &program, const std::string &name) {
  if (name.empty())
    return {};
  const Name wanted = program.names.find(name.starts_with('#') ? name : "#" + name);
  std::vector<std::string> names;
  for (const LevelId id : program.levels.ids()) {
    if (program.levels[id].name == wanted)
      return id;
    names.push_back(program.spell(program.levels[id]));
  }
  throw UsageError(fmt::format("the observer '{}' is not a level; the program has {}", name,
                               prose(names, "and")));
}

void addInputs(Inputs &inputs, const std::string &assignment) {
  const size_t equals = assignment.find('=');
  if (equals == std::string::npos)
    throw UsageError(
        fmt::format("an input is written CHANNEL=WORD,WORD,..., not '{}'", assignment));
  std::vector<std::string> &words = inputs[tidied(assignment.substr(0, equals))];
  for (size_t begin = equals + 1; begin < assignment.size();) {
    const size_t end = std::min(assignment.find(',', begin), assignment.size());
    words.push_back(tidied(assignment.substr(begin, end - begin)));
    begin = end + 1;
  }
}

void addInputsFromJson(Inputs &inputs, const std::string &fileName, const std::string &text) {
  const auto fail = [&](std::string_view why) {
    throw UsageError(
        fmt::format(R"('{}' {}; it should look like {{"x": ["green", "red"]}})", fileName, why));
  };
  if (text.size() > limits::fileBytes)
    fail(fmt::format("is past the limit of {} MiB for a file", limits::fileBytes >> 20U));
  // Reading by events keeps the words of a repeated key, and stops at the first wrong bracket.
  using Event = Json::parse_event_t;
  std::vector<std::string> *words = nullptr;
  const auto take = [&](int depth, Event event, const Json &value) {
    if (event == Event::key)
      words = &inputs[tidied(value.get<std::string>())];
    else if (event == Event::value && depth == 2 && value.is_string())
      words->push_back(tidied(value.get<std::string>()));
    else if (event == Event::value || (event == Event::object_start && depth != 0) ||
             (event == Event::array_start && depth != 1))
      fail("does not give each channel a list of words");
    return true;
  };
  try {
    std::ignore = Json::parse(plainSpaces(text), take);
  } catch (const Json::exception &error) {
    const std::string_view why = error.what();
    fail(fmt::format("is not JSON: {}", clip(why.substr(why.find(' ') + 1), 200)));
  }
}

void checkChannels(const Run &run) {
  for (const auto &entry : run.script.inputs)
    if (const std::string fault = checkChannelName(*run.code, run.configuration, entry.first);
        !fault.empty())
      throw UsageError(fault);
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

Json toJson(const LeakResult &result) {
  Json json = {{"result", result.name()}};
  if (const std::optional<Witness> &witness = result.witness) {
    const Program &program = witness->runs[0].code->program;
    json["observer"] = program.spell(program.levels[witness->observer]);
    json["channel"] = witness->channel;
    for (const Run &run : witness->runs)
      json["runs"].push_back({{"inputs", run.script.inputs},
                              {"outputs", toJson(observe(run, &Transcript::outputs, {}))},
                              {"steps", run.configuration.steps}});
  }
  json["states"] = result.states;
  json["steps"] = result.steps;
  json["exhaustive"] = result.exhaustive();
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
