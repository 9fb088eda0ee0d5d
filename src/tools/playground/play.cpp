#include "play.h"

#include "../inputs.h"
#include "sintegrity/leaks/json.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/runtime/diagram.h"
#include "sintegrity/runtime/entry.h"
#include "sintegrity/runtime/outcome.h"
#include "sintegrity/support/text.h"
#include "sintegrity/tools/command.h"
#include "task.h"

#include <sstream>

namespace sintegrity::playground {
namespace {

// Bounds on the work for one request.
constexpr uint64_t mostSteps = 10'000;
constexpr uint64_t mostSearchSteps = 2'000'000;
constexpr size_t mostChannels = 64;

/// The open channels of the interface, with the words that each waits for.
Json channelsOf(const Run &run) {
  Json list = Json::array();
  for (const Port &port : run.configuration.ports) {
    if (!port.end || list.size() == mostChannels)
      continue;
    Json words = Json::array();
    if (port.starved)
      for (const Message &message : Alphabet(*run.code, port.type).list())
        words.push_back(run.code->spell(message));
    list.push_back({{"name", port.name}, {"label", run.code->spell(port.label)}, {"words", words}});
    if (port.starved && Alphabet(*run.code, port.type).data())
      list.back()["data"] = Alphabet(*run.code, port.type).describe();
  }
  return list;
}

Json pictureOf(const Svg &svg, std::string_view title) {
  Json headings = Json::array();
  for (const auto &[x, text, detail] : svg.headings())
    headings.push_back({{"x", x}, {"text", text}, {"detail", detail}});
  Json picture = {{"svg", svg.document(title)}, {"headings", headings}};
  if (const std::optional<Point> &focus = svg.focus())
    picture["focus"] = {{"x", focus->x}, {"y", focus->y}};
  return picture;
}

/// `entry` is the `--exec` of a leak inside.
Json partsOf(const Witness &witness, const std::string &entry) {
  Json runs = Json::array();
  for (size_t side = 0; side < 2; ++side)
    runs.emplace_back(pictureOf(drawWitnessRun(witness, side), "A run"))
        .update({{"behaviour", behaviour(witness, side)},
                 {"inputs", witness.runs[side].script.inputs},
                 {"steps", witness.runs[side].configuration.steps}});
  return {{"headline", headline(witness, entry.empty() ? "" : " inside " + entry)},
          {"exec", entry},
          {"observer", witness.observerName()},
          {"rows", rowsOf(witness)},
          {"runs", runs}};
}

} // namespace

std::vector<std::string> linesOf(const std::string &text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);)
    if (!tidied(line).empty())
      lines.push_back(line);
  return lines;
}

std::unique_ptr<Unit> runnable(std::string text, const std::string &entry,
                               std::optional<ExecValues> values) {
  std::unique_ptr<Unit> unit =
      check("playground.sint", std::move(text), {.execValues = std::move(values)});
  if (!unit->runnable())
    throw UsageError("The program has an error that keeps it from running. Mend that first.");
  if (entry.empty())
    return unit;
  Redirected redirected = redirect(*unit, entry);
  if (!redirected.fault.empty())
    throw UsageError(redirected.fault);
  return runnable(std::move(redirected.text), "", std::move(redirected.values));
}

/// Each click comes once the run has gone as far as it can, so the diagram only ever grows.
Json ran(std::string text, const Json &request) {
  const std::unique_ptr<Unit> unit = runnable(std::move(text), request.value("exec", ""));
  const Executable code(*unit);
  const LevelId observer = observerNamed(unit->program, request.value("observer", ""));
  Inputs inputs;
  for (const std::string &line : linesOf(request.value("inputs", "")))
    addInputs(inputs, line);
  Run run(code, std::move(inputs), request.value("seed", uint64_t{0}),
          request.value("random", false));
  checkChannels(run);
  History history;
  const uint64_t stretch = std::min(request.value("steps", mostSteps), mostSteps);
  Status status = run.advanceTo(stretch, &history);
  for (const Json &click : request.value("clicks", Json::array())) {
    const std::string channel = click.at("channel");
    const PortId port = portNamed(run.configuration, channel);
    if (!port)
      throw UsageError(fmt::format("'{}' is not a channel of this run; start again", channel));
    const Json &word = click.at("word");
    run.supply(port, word.is_string() ? tidied(word.get<std::string>()) : word.dump());
    status = run.advanceTo(std::min(run.configuration.steps + stretch, mostSteps), &history);
  }
  if (!run.script.error.empty())
    throw UsageError(run.script.error);
  Json reply = pictureOf(drawRun(run, history, {.observer = observer, .showsEnd = true}), "A run");
  reply.update({{"text", clip((observer ? "" : renderWraps(run)) + toText(run, status, observer),
                              longestView)},
                {"status", nameOf(status)},
                {"steps", run.configuration.steps},
                {"channels", channelsOf(run)}});
  return reply;
}

Json searched(std::string text, const Json &request) {
  const std::unique_ptr<Unit> unit = runnable(std::move(text), "");
  const Executable code(*unit);
  const Deadline deadline(longestSearch);
  const Findings findings =
      searchForLeaks(code, {.observer = observerNamed(unit->program, request.value("observer", "")),
                            .maxSteps = mostSearchSteps,
                            .progress = [&](uint64_t) { return deadline.isAhead(); }});
  Json reply = {{"text", renderLeakReport(findings)}, {"findings", toJson(findings)}};
  if (const Witness *witness = findings.firstWitness())
    reply["svg"] = drawWitness(*witness);
  if (findings.atExec.witness)
    reply["witness"] = partsOf(*findings.atExec.witness, "");
  // Of the leaks inside, rather the one in the process that the request points at.
  const ast::ProcId wanted = unit->ast.procAt(
      unit->source.offsetOf({request.value("line", 1U), request.value("column", 1U)}));
  for (const InsideLeak &leak :
       findings.inside ? findings.inside->leaks : std::vector<InsideLeak>())
    if (leak.rejected == wanted || !reply.contains("witness"))
      reply["witness"] = partsOf(leak.witness, leak.entry);
  return reply;
}

Json compared(std::string text, const Json &request) {
  const std::unique_ptr<Unit> program = runnable(std::move(text));
  const std::unique_ptr<Unit> solution = runnable(request.at("solution"));
  return {{"shortfall", shortfallOf(Executable(*program), Executable(*solution))}};
}

} // namespace sintegrity::playground
