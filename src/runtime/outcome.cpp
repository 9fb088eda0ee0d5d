#include "sintegrity/runtime/outcome.h"

#include "sintegrity/support/text.h"

namespace sintegrity {
namespace {

std::vector<std::string> starvedChannels(const Run &run, LevelId observer) {
  std::vector<std::string> names;
  for (const Port &port : run.configuration.ports)
    if (port.starved && viewOf(run.code->lattice, port.label, observer) != View::Hidden)
      names.push_back(port.name);
  return names;
}

Json toJson(const std::vector<Words> &channels) {
  // Keys are distinct, so they can be appended without the search that makes insertion quadratic.
  Json::object_t object;
  object.reserve(channels.size());
  for (const Words &entry : channels)
    object.emplace_back(entry.channel, entry.words);
  return object;
}

} // namespace

Json toJson(const std::vector<Run> &runs) {
  Json list;
  for (const Run &run : runs)
    list.push_back({{"inputs", run.script.inputs},
                    {"outputs", toJson(observe(run, &Transcript::outputs, {}))},
                    {"steps", run.configuration.steps}});
  return list;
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
