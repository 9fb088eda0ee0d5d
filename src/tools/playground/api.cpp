#include "api.h"

#include "../assets.h"
#include "../inputs.h"
#include "../running.h"
#include "sintegrity/analysis/hasse.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/passes/fix_gate.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/runtime/diagram.h"
#include "sintegrity/support/text.h"
#include "sintegrity/views/derivation.h"
#include "sintegrity/views/dump.h"

#include <chrono>
#include <sstream>

namespace sintegrity::playground {
namespace {

// Bounds on the work for one request.
constexpr uint64_t mostSteps = 10'000;
constexpr uint64_t mostSearchSteps = 2'000'000;
constexpr std::chrono::seconds longestSearch{5};
constexpr size_t mostDerivedActions = 1'000;
constexpr size_t mostDrawnLevels = 128;
constexpr size_t longestView = size_t{1} << 20U;

Json examples() {
  Json list = Json::array();
  for (const Asset &asset : assets())
    if (asset.name.ends_with(".sint"))
      list.push_back({{"name", asset.name}, {"text", asset.bytes}});
  return {{"examples", list}};
}

/// `passed`, `failed`, or `skipped` for a pass that had something to leave out.
Json verdicts(const Unit &unit) {
  Json list = Json::array();
  PassSet passed;
  for (const PassInfo &info : allPasses()) {
    if (info.pass == Pass::NoRegrading)
      continue;
    if (unit.passed(info.pass) && passed.has(info.needs))
      passed.add(info.pass);
    const bool failed = unit.diagnostics.errorCount(info.pass) > 0;
    list.push_back({{"name", nameOf(info.pass)},
                    {"verdict", failed                  ? "failed"
                                : passed.has(info.pass) ? "passed"
                                                        : "skipped"}});
  }
  return list;
}

std::string derivationOf(const Unit &unit, const std::string &name) {
  for (const ProcId id : unit.program.writtenProcs) {
    const Proc &proc = unit.program.procs[id];
    if (unit.program.spell(proc) != name)
      continue;
    if (proc.actions.size() + proc.parameters.size() > mostDerivedActions)
      return "This process is too long to derive here: use 'sintegrity --derivation'.";
    return clip(renderText(derive(unit, id)), longestView);
  }
  return "";
}

Json interfaceOf(const Unit &unit) {
  Json ports = Json::array();
  if (!unit.runnable())
    return ports;
  const Executable code(unit);
  for (const Port &port : initialConfiguration(code, 0).ports)
    ports.push_back(fmt::format("{} : {}{}", port.name, spell(unit.program, port.type),
                                code.spell(port.label)));
  return ports;
}

/// With the one view that the request asks for.
Json checked(const Unit &unit, std::string_view view, const Json &request) {
  const auto names = [&](const auto &definitions) {
    Json list = Json::array();
    for (const Word &word : definitions)
      list.push_back(unit.program.spell(word));
    return list;
  };
  Json result = {
      {"accepted", unit.accepted()},
      {"diagnostics", Json::array()},
      {"passes", verdicts(unit)},
      {"processes", names(std::span(unit.program.procs.begin(), unit.program.writtenProcs.size()))},
      {"levels", names(unit.program.levels)},
      {"interface", interfaceOf(unit)}};
  for (const Diagnostic &diagnostic : unit.diagnostics.sorted())
    result["diagnostics"].push_back(renderJson(unit.source, diagnostic));
  if (view == "ir" && unit.lowered())
    result["text"] = clip(dumpIr(unit), longestView);
  if (view == "derivation")
    result["text"] = derivationOf(unit, request.value("process", ""));
  if (view == "lattice" && unit.facts.logic && unit.program.levels.size() <= mostDrawnLevels)
    result["svg"] = hasseAsSvg(unit.program, unit.facts.logic->lattice);
  return result;
}

Json ran(const Executable &code, LevelId observer, const Json &request) {
  Inputs inputs;
  std::istringstream lines(request.value("inputs", ""));
  for (std::string line; std::getline(lines, line);)
    if (!tidied(line).empty())
      addInputs(inputs, line);
  Run run(code, std::move(inputs), request.value("seed", uint64_t{0}),
          request.value("random", false));
  checkChannels(run);
  History history;
  const Status status =
      run.advanceTo(std::min(request.value("steps", mostSteps), mostSteps), &history);
  if (!run.script.error.empty())
    throw UsageError(run.script.error);
  return {{"text", clip(toText(run, status, observer), longestView)},
          {"svg", drawRun(run, history, {observer, {}}).document("A run")}};
}

Json searched(const Executable &code, LevelId observer) {
  const auto deadline = std::chrono::steady_clock::now() + longestSearch;
  const LeakSearch search{
      .observer = observer, .maxSteps = mostSearchSteps, .progress = [&](uint64_t) {
        return std::chrono::steady_clock::now() < deadline;
      }};
  const Findings findings = searchForLeaks(code, search);
  Json reply = {{"text", renderLeakReport(findings)}};
  if (const Witness *witness = findings.firstWitness())
    reply["svg"] = drawWitness(*witness);
  return reply;
}

Json dispatch(std::string_view call, const Json &request) {
  if (!request.is_object())
    throw UsageError("the request is not a JSON object");
  if (call == "examples")
    return examples();
  std::string text = request.at("text");
  const std::string view = call == "check" ? request.value("view", "") : "";
  const std::unique_ptr<Unit> unit = check("playground.sint", std::move(text),
                                           {.recordProofs = view == "ir" || view == "derivation"});
  if (call == "check") {
    confirmFixes(*unit);
    return checked(*unit, view, request);
  }
  if (!unit->runnable())
    throw UsageError("the program cannot run until only signature, infer, ifc or sync rejects it");
  const Executable code(*unit);
  const LevelId observer = observerNamed(unit->program, request.value("observer", ""));
  return call == "run" ? ran(code, observer, request) : searched(code, observer);
}

Reply failure(int status, std::string_view message) {
  return {status, serialize({{"error", message}})};
}

} // namespace

Reply answer(std::string_view call, std::string_view request) {
  if (call != "examples" && call != "check" && call != "run" && call != "leaks")
    return failure(404, "there is no such call");
  try {
    return {200, serialize(dispatch(call, parseRequest(request)))};
  } catch (const UsageError &error) {
    return failure(400, error.what());
  } catch (const Json::exception &error) {
    return failure(400, error.what());
  } catch (const std::bad_alloc &) {
    return failure(413, "this is past the limit of the memory available");
  }
}

} // namespace sintegrity::playground
