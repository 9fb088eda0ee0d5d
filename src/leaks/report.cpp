#include "sintegrity/runtime/diagram.h"
#include "sintegrity/support/text.h"
#include "witness.h"

#include <algorithm>

namespace sintegrity {
namespace {

void addOutputRows(std::vector<WitnessRow> &rows, const Witness &witness) {
  std::map<std::string, WordPair> seen{{witness.channel, {}}};
  for (size_t side = 0; side < 2; ++side)
    for (Words &words : observe(witness.runs[side], &Transcript::outputs, witness.observer)) {
      if (words.channel == witness.channel && words.words.size() > witness.index)
        words.words.resize(witness.index + 1);
      seen[words.channel][side].assign(words.words.begin(), words.words.end());
    }
  for (const auto &[channel, words] : seen) {
    const bool differs = channel == witness.channel;
    if (differs || rows.size() < 30)
      addRows(rows, witness.observerName() + " sees on ", channel, words,
              differs ? "<- the difference" : "");
    // The tags of a pacing leak both show as `?`.
    if (differs && words[0] == words[1])
      rows.back()[3] = "<- the difference";
  }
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
  std::string text = fmt::format("\n{}\nAs output {} on '{}':\n  run 1 {}\n  run 2 {}\n",
                                 renderTable(rowsOf(witness)), witness.index + 1, witness.channel,
                                 behaviour(witness, 0), behaviour(witness, 1));
  if (witness.view == View::Paced)
    text += "The tags there are secret, but a neighbour that regrades can make this difference "
            "public.\n";
  return text + renderReplay(witness.runs, replay);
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
  std::vector<WitnessRow> rows{{"", "run 1", "run 2", ""}};
  for (const auto &[channel, words] : inputsSideBySide(witness.runs))
    addRows(rows, "input on ", channel, words, "<- the secret");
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
                          evidence(leak.witness, {replay.command, leak.entry, replay.save}));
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

} // namespace sintegrity
