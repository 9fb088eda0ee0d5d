#include "sintegrity/runtime/diagram.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"
#include "witness.h"

#include <algorithm>
#include <set>

namespace sintegrity {
namespace {

using Row = WitnessRow;

/// A long list is cut to its end, or to where it first differs from the other.
template <class Words> std::string listed(const Words &words, const Words &other) {
  constexpr size_t longest = 8;
  if (words.empty())
    return "-";
  const size_t same = std::ranges::mismatch(words, other).in1 - words.begin();
  const size_t skipped = std::min(same, words.size() - std::min(words.size(), longest));
  const size_t shown = std::min(words.size() - skipped, longest);
  const size_t rest = words.size() - skipped - shown;
  return (skipped > 0 ? fmt::format("({} more), ", skipped) : "") +
         joined(std::span(words).subspan(skipped, shown), ", ", std::identity()) +
         (rest > 0 ? fmt::format(", ({} more)", rest) : "");
}

std::vector<std::string> inputsOn(const Run &run, const std::string &channel) {
  const auto words = run.script.inputs.find(channel);
  return words == run.script.inputs.end() ? std::vector<std::string>() : words->second;
}

void addInputRows(std::vector<Row> &rows, const Witness &witness) {
  std::set<std::string> channels;
  for (const Run &run : witness.runs)
    for (const auto &entry : run.script.inputs)
      channels.insert(entry.first);
  for (const std::string &channel : channels) {
    const auto first = inputsOn(witness.runs[0], channel);
    const auto second = inputsOn(witness.runs[1], channel);
    rows.push_back({"input on " + channel, listed(first, second), listed(second, first),
                    first == second ? "" : "<- the secret"});
  }
}

void addOutputRows(std::vector<Row> &rows, const Witness &witness) {
  std::map<std::string, std::array<std::vector<std::string_view>, 2>> seen{{witness.channel, {}}};
  for (size_t side = 0; side < 2; ++side)
    for (Words &words : observe(witness.runs[side], &Transcript::outputs, witness.observer)) {
      if (words.channel == witness.channel && words.words.size() > witness.index)
        words.words.resize(witness.index + 1);
      seen[words.channel][side] = std::move(words.words);
    }
  for (const auto &[channel, words] : seen)
    if (channel == witness.channel || rows.size() < 30)
      rows.push_back({fmt::format("{} sees on {}", witness.observerName(), channel),
                      listed(words[0], words[1]), listed(words[1], words[0]),
                      channel == witness.channel ? "<- the difference" : ""});
}

std::string table(const std::vector<Row> &rows) {
  std::array<size_t, 4> widths{};
  for (const Row &row : rows)
    for (size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], displayWidth(row[i]));
  std::string text;
  for (const Row &row : rows) {
    text += "  ";
    for (size_t i = 0; i < row.size(); ++i)
      text.append(row[i]).append(widths[i] - displayWidth(row[i]) + 3, ' ');
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  }
  return text;
}

std::string replayFlags(const Run &run) {
  std::string flags;
  for (const auto &[channel, words] : run.script.inputs)
    flags += " --input " + shellWord(channel + "=" + joined(words, ","));
  if (Run(run).advanceTo(run.configuration.steps) == Status::OutOfSteps)
    flags += fmt::format(" --max-steps {}", run.configuration.steps);
  return flags;
}

std::string coverage(const LeakResult &result) {
  if (result.exhaustive() && result.steps == 0)
    return "There was nothing to search: no observer sees a channel while an input is secret from "
           "it.\n";
  const std::string extent = fmt::format(
      "{} of pairs of runs in {}", counted(result.states, "state"), counted(result.steps, "step"));
  if (result.exhaustive())
    return fmt::format("The search covered every state: {}.\n", extent);
  if (result.cutByData)
    return fmt::format(
        "The search saw {}.\nIt could not try every value of the data, so this is no proof.\n",
        extent);
  return fmt::format("The search saw {}.\n"
                     "It did not cover every state, so this is no proof: raise {} to go further.\n",
                     extent, result.outOfSteps ? "--max-steps" : "--depth");
}

std::string evidence(const Witness &witness, const Replay &replay) {
  std::string text =
      fmt::format("\n{}\nAs output {} on '{}':\n  run 1 {}\n  run 2 {}\n", renderRows(witness),
                  witness.index + 1, witness.channel, behaviour(witness, 0), behaviour(witness, 1));
  if (witness.view == View::Paced)
    text += "The tags there are secret, but a neighbour that regrades can make this difference "
            "public.\n";
  return text + renderReplay(witness, replay);
}

std::string conclusion(const Findings &findings) {
  if (findings.onlyCautious)
    return "The program is rejected, yet a complete search found no leak outside or inside it:\n"
           "here the rules are only cautious.\n";
  if (!findings.inside)
    return "";
  const auto &[leaks, leftOut] = *findings.inside;
  if (leftOut.empty())
    return leaks.empty() ? "None was found inside the rejected processes or their callers either.\n"
                         : "";
  constexpr size_t mostListed = 5;
  std::string text = leaks.empty()
                         ? "None was found inside the rejected processes or their callers either,\n"
                           "but that search was not complete. It left out:\n"
                         : "The search inside was not complete. It left out:\n";
  for (const std::string &each : std::span(leftOut).first(std::min(leftOut.size(), mostListed)))
    text += "  " + each + "\n";
  return leftOut.size() > mostListed
             ? text + fmt::format("  and {} more\n", leftOut.size() - mostListed)
             : text;
}

} // namespace

std::string headline(const Witness &witness, std::string_view where) {
  return fmt::format("{}{}: an observer at {} can tell two runs apart on '{}'", witness.name(),
                     where, witness.observerName(), witness.channel);
}

std::string behaviour(const Witness &witness, size_t side) {
  const Run &run = witness.runs[side];
  const std::optional<Silence> &silence = witness.silence[side];
  if (!silence)
    return "sends " + quote(run.transcript(witness.channel).outputs[witness.index].word);
  switch (silence->cause) {
  case Silence::Closed: return "never sends it: the channel is closed";
  case Silence::Stops: return "never sends it: it has stopped";
  case Silence::Loops: return "never sends it: it loops for ever";
  default:
    return fmt::format("never sends it: it waits for an input on '{}', which is withheld",
                       silence->channel);
  }
}

std::vector<WitnessRow> rowsOf(const Witness &witness) {
  std::vector<Row> rows{{"", "run 1", "run 2", ""}};
  addInputRows(rows, witness);
  addOutputRows(rows, witness);
  return rows;
}

std::string renderLeakReport(const Findings &findings, const Replay &replay) {
  if (const std::optional<Witness> &witness = findings.atExec.witness)
    return headline(*witness) + "\n" + evidence(*witness, replay);
  std::string text;
  if (findings.inside)
    for (const InsideLeak &leak : findings.inside->leaks)
      text += fmt::format("{}\nThis is a leak of that process, with its own header as the "
                          "interface, and not of the whole program.\n{}\n",
                          headline(leak.witness, " inside " + leak.entry),
                          evidence(leak.witness, {replay.command, leak.entry}));
  return fmt::format("{}none-found: no leak was found{}\n{}{}", text,
                     text.empty() ? "" : " in the whole program", coverage(findings.atExec),
                     conclusion(findings));
}

Svg drawWitnessRun(const Witness &witness, size_t side) {
  const Run &replayed = witness.runs[side];
  Run run(*replayed.code, replayed.script.inputs);
  History history;
  run.advanceTo(std::min<uint64_t>(replayed.configuration.steps, diagramSteps), &history);
  return drawRun(replayed, history, {{}, Mark{witness.channel, witness.index}});
}

std::string drawWitness(const Witness &witness) {
  Svg svg;
  svg.text({0, 12}, headline(witness));
  int x = 0;
  for (size_t side = 0; side < 2; ++side) {
    const Svg half = drawWitnessRun(witness, side);
    const std::string caption = fmt::format("run {} {}", side + 1, behaviour(witness, side));
    svg.text({x, 44}, caption);
    svg.place(half, {x, 56});
    x += std::max(half.size().x, Svg::textWidth(caption)) + 30;
  }
  return svg.document(headline(witness));
}

std::string renderRows(const Witness &witness) { return table(rowsOf(witness)); }

std::string renderReplay(const Witness &witness, const Replay &replay) {
  if (replay.command.empty())
    return "";
  return fmt::format("\nTo replay them:\n  {0}{1}{2}\n  {0}{1}{3}\n", replay.command,
                     replay.entry.empty() ? "" : " --exec " + shellWord(replay.entry),
                     replayFlags(witness.runs[0]), replayFlags(witness.runs[1]));
}

} // namespace sintegrity
