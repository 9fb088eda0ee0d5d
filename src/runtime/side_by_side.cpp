#include "sintegrity/runtime/side_by_side.h"

#include "sintegrity/support/json.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"

namespace sintegrity {
namespace {

constexpr size_t mostListed = 8;
/// In bytes: a piece of data that is shown whole, all of them in one cell, and the flags of a
/// replay.
constexpr size_t widestWord = 32;
constexpr size_t widestCell = 48;
constexpr size_t longestFlags = 300;

std::string listed(const std::vector<std::string> &words, const std::vector<std::string> &other) {
  if (words.empty())
    return "-";
  const size_t same = std::ranges::mismatch(words, other).in1 - words.begin();
  const size_t skipped = std::min(same, words.size() - std::min(words.size(), mostListed));
  const size_t shown = std::min(words.size() - skipped, mostListed);
  const size_t rest = words.size() - skipped - shown;
  return (skipped > 0 ? fmt::format("({} more), ", skipped) : "") +
         joined(std::span(words).subspan(skipped, shown), ", ", std::identity()) +
         (rest > 0 ? fmt::format(", ({} more)", rest) : "");
}

/// Each number or bool in a piece of data, after its place: `[3].age`.
std::vector<std::pair<std::string, std::string>> placedElements(std::string_view word) {
  std::vector<std::pair<std::string, std::string>> elements;
  // For each open bracket: the position in an array, or the name of a field.
  std::vector<std::pair<size_t, std::string>> open;
  while (!word.empty()) {
    const size_t end = std::min(word.find_first_of("[]{},:"), word.size());
    const char next = end < word.size() ? word[end] : ',';
    if (next == ':')
      open.back().second = word.substr(0, end);
    else if (end > 0)
      elements.emplace_back(joined(open, "",
                                   [](const auto &each) {
                                     return each.second.empty() ? fmt::format("[{}]", each.first)
                                                                : "." + each.second;
                                   }),
                            word.substr(0, end));
    if (next == '[' || next == '{')
      open.emplace_back();
    else if (next == ']' || next == '}')
      open.pop_back();
    else if (next == ',' && !open.empty())
      ++open.back().first;
    word.remove_prefix(std::min(end + 1, word.size()));
  }
  return elements;
}

void addDifferingElements(std::vector<WitnessRow> &rows, const std::string &title,
                          const std::string &first, const std::string &second) {
  const auto left = placedElements(first);
  const auto right = placedElements(second);
  if (!std::ranges::equal(left, right, {}, &std::pair<std::string, std::string>::first,
                          &std::pair<std::string, std::string>::first)) {
    rows.push_back({title, clip(first, widestWord), clip(second, widestWord)});
    return;
  }
  for (size_t i = 0; i < left.size(); ++i)
    if (left[i] != right[i])
      rows.push_back({title + left[i].first, left[i].second, right[i].second});
}

std::string replayFlags(const Run &run, const Replay &replay) {
  std::string flags;
  for (const auto &[channel, words] : run.script.inputs)
    flags += " --input " + shellWord(channel + "=" + joined(words, ","));
  if (const std::string file = flags.size() > longestFlags && replay.save
                                   ? replay.save(serialize(run.script.inputs) + "\n")
                                   : "";
      !file.empty())
    flags = " --inputs " + shellWord(printable(file));
  if (Run(run).advanceTo(run.configuration.steps) == Status::OutOfSteps)
    flags += fmt::format(" --max-steps {}", run.configuration.steps);
  return flags;
}

} // namespace

void addRows(std::vector<WitnessRow> &rows, std::string_view prefix, const std::string &channel,
             const WordPair &words, std::string_view remark) {
  const std::string title = std::string(prefix) + channel;
  const std::array cells{listed(words[0], words[1]), listed(words[1], words[0])};
  const auto isLarge = [](const std::vector<std::string> &list, const std::string &cell) {
    return std::ranges::any_of(list, [&](const std::string &word) {
      return word.find_first_of("[{") == 0 &&
             (word.size() > widestWord || cell.size() > widestCell);
    });
  };
  if (!isLarge(words[0], cells[0]) && !isLarge(words[1], cells[1])) {
    rows.push_back({title, cells[0], cells[1], words[0] == words[1] ? "" : std::string(remark)});
    return;
  }
  if (words[0] == words[1]) {
    rows.push_back({title, clip(cells[0], widestWord), "the same"});
    return;
  }
  std::vector<WitnessRow> differing;
  const size_t count = std::max(words[0].size(), words[1].size());
  for (size_t i = 0; i < count; ++i)
    addDifferingElements(differing, count > 1 ? fmt::format("{}[{}]", title, i) : title,
                         i < words[0].size() ? words[0][i] : "-",
                         i < words[1].size() ? words[1][i] : "-");
  for (WitnessRow &row : std::span(differing).first(std::min(differing.size(), mostListed)))
    rows.emplace_back(std::move(row))[3] = remark;
  rows.push_back({differing.size() > mostListed
                      ? fmt::format("  and {} more differ", differing.size() - mostListed)
                      : "  the rest is the same"});
}

std::map<std::string, WordPair> inputsSideBySide(std::span<const Run> runs) {
  std::map<std::string, WordPair> channels;
  for (size_t side = 0; side < 2; ++side)
    for (const auto &[channel, words] : runs[side].script.inputs)
      channels[channel][side] = words;
  for (auto &[channel, words] : channels)
    if (std::ranges::all_of(
            words, [](const auto &each) { return !each.empty() && each.back() == "close"; }))
      for (std::vector<std::string> &each : words)
        each.pop_back();
  std::erase_if(channels, [](const auto &entry) { return entry.second == WordPair(); });
  return channels;
}

std::map<std::string, WordPair> viewsSideBySide(std::span<const Run> runs,
                                                const Observer &observer) {
  std::map<std::string, WordPair> views;
  for (size_t side = 0; side < runs.size(); ++side)
    for (const PortId id : runs[side].configuration.ports.ids()) {
      const Port &port = runs[side].configuration.ports[id];
      for (const Said &said : runs[side].script.transcript(id).outputs)
        if (const View view = observer.viewOf(runs[side].code->lattice, port.label, said.level);
            view != View::Hidden && !port.isHidden)
          views[port.name][side].emplace_back(said.seen(view));
    }
  return views;
}

std::string renderTable(const std::vector<WitnessRow> &rows) {
  std::array<size_t, 4> widths{};
  for (const WitnessRow &row : rows)
    for (size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], displayWidth(row[i]));
  std::string text;
  for (const WitnessRow &row : rows) {
    text += "  ";
    for (size_t i = 0; i < row.size(); ++i)
      text.append(row[i]).append(widths[i] - displayWidth(row[i]) + 3, ' ');
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  }
  return text;
}

std::string renderReplay(std::span<const Run> runs, const Replay &replay) {
  if (replay.command.empty())
    return "";
  std::string text = "\nTo replay them:\n";
  for (const Run &run : runs)
    text += fmt::format("  {}{}{}\n", replay.command,
                        replay.entry.empty() ? "" : " --exec " + shellWord(replay.entry),
                        replayFlags(run, replay));
  return text;
}

} // namespace sintegrity
