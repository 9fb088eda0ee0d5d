#include "inputs.h"

#include "sintegrity/support/json.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"
#include "sintegrity/tools/command.h"
#include "sintegrity/values/data_text.h"

#include <sstream>

namespace sintegrity {

std::string tidied(std::string_view word) {
  const std::string text = toNfc(plainSpaces(word));
  const size_t begin = std::min(text.find_first_not_of(" \t\r"), text.size());
  return std::string(withoutLeadingZeros(
      std::string_view(text).substr(begin, text.find_last_not_of(" \t\r") + 1 - begin)));
}

void addInputs(Inputs &inputs, const std::string &assignment) {
  const size_t equals = assignment.find('=');
  if (equals == std::string::npos)
    throw UsageError(
        fmt::format("an input is written CHANNEL=WORD,WORD,..., not '{}'", assignment));
  std::vector<std::string> &words = inputs[tidied(assignment.substr(0, equals))];
  for (size_t begin = equals + 1; begin < assignment.size();) {
    // A comma inside an array or a record belongs to its word.
    size_t end = begin;
    for (int depth = 0; end < assignment.size() && (depth > 0 || assignment[end] != ','); ++end)
      depth += int(assignment[end] == '[' || assignment[end] == '{') -
               int(assignment[end] == ']' || assignment[end] == '}');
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
  const auto isData = [](const Json &value) { return value.is_number() || value.is_boolean(); };
  const auto take = [&](int depth, Event event, const Json &value) {
    if (event == Event::key && depth == 1)
      words = &inputs[tidied(value.get<std::string>())];
    else if (event == Event::value && depth == 2 && value.is_string())
      words->push_back(tidied(value.get<std::string>()));
    else if (depth == 2 && (event == Event::array_end || event == Event::object_end ||
                            (event == Event::value && isData(value))))
      words->push_back(value.dump());
    else if ((event == Event::value && (depth < 3 || !isData(value))) ||
             (event == Event::object_start && (depth == 1 || size_t(depth) > limits::nesting)) ||
             (event == Event::array_start && (depth == 0 || size_t(depth) > limits::nesting)))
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

void checkChannels(const Run &run) {
  for (const auto &entry : run.script.inputs)
    if (const std::string fault = checkChannelName(*run.code, run.configuration, entry.first);
        !fault.empty())
      throw UsageError(fault);
}

void addRange(std::map<std::string, std::pair<int64_t, int64_t>> &ranges,
              const std::string &assignment) {
  const size_t equals = assignment.find('=');
  const size_t dots = assignment.find("..", equals);
  const auto numberIn = [&](size_t begin, size_t end) {
    const auto words =
        dots == std::string::npos
            ? std::nullopt
            : parseData(Sorts(), Sorts::number, tidied(assignment.substr(begin, end - begin)));
    if (!words)
      throw UsageError(
          fmt::format("a range is written CHANNEL=LOW..HIGH, not '{}'", clip(assignment, 60)));
    return words->front();
  };
  ranges[tidied(assignment.substr(0, equals))] = {numberIn(equals + 1, dots),
                                                  numberIn(dots + 2, assignment.size())};
}

void addNames(std::set<std::string> &names, const std::string &list) {
  std::istringstream words(list);
  for (std::string word; std::getline(words, word, ',');)
    if (!tidied(word).empty())
      names.insert(tidied(word));
}

std::vector<LevelId> coalitionNamed(const Program &program,
                                    const std::vector<std::string> &values) {
  if (values.size() > 1)
    throw UsageError(
        fmt::format("--observer is given {} times; ask for each in turn, or for what they "
                    "see together: --observer '{}'",
                    values.size(), clip(joined(values, "&"), 80)));
  std::set<LevelId> members;
  for (size_t start = 0, end = 0; !values.empty() && end != std::string::npos; start = end + 1) {
    end = values[0].find('&', start);
    const LevelId level = observerNamed(program, tidied(values[0].substr(start, end - start)));
    if (!level)
      throw UsageError("--observer takes a level, or levels with '&' between them");
    members.insert(level);
  }
  return {members.begin(), members.end()};
}

} // namespace sintegrity
