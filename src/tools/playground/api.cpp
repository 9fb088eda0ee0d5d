#include "api.h"

#include "../assets.h"
#include "play.h"
#include "sintegrity/analysis/hasse.h"
#include "sintegrity/fixes/gate.h"
#include "sintegrity/format/format.h"
#include "sintegrity/ide/services.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/runtime/run.h"
#include "sintegrity/support/text.h"
#include "sintegrity/tools/command.h"
#include "sintegrity/views/derivation.h"
#include "sintegrity/views/listing.h"

namespace sintegrity::playground {
namespace {

// Bounds on the work for one request.
constexpr size_t mostDerivedActions = 1'000;
constexpr size_t mostDrawnLevels = 128;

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
  for (const ast::ProcId id : unit.ast.procs.ids()) {
    if (unit.ast.spell(unit.ast.procs[id]) != name)
      continue;
    size_t size = 0;
    for (const ProcId version : unit.program.versionsOf(id))
      size += unit.program.procs[version].actions.size() +
              unit.program.procs[version].parameters.size();
    if (size > mostDerivedActions)
      return "This process is too long to derive here: use 'sintegrity --derivation'.";
    return clip(renderText(derive(unit, id)), longestView);
  }
  return "";
}

std::string writtenOut(const Unit &unit, bool asListing) {
  try {
    return clip(asListing ? listCore(unit) : print(unit.program), longestView);
  } catch (const PastLimit &past) {
    return fmt::format("(* The full form of this program is past the limit of {}. *)", past.limit);
  }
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
  Json result = {{"accepted", unit.accepted()},
                 {"diagnostics", Json::array()},
                 {"passes", verdicts(unit)},
                 {"processes", names(unit.ast.procs)},
                 {"levels", names(unit.program.levels)},
                 {"interface", interfaceOf(unit)},
                 {"runnable", unit.runnable()}};
  for (const Diagnostic &diagnostic : unit.diagnostics.sorted())
    result["diagnostics"].push_back(renderJson(unit.source, diagnostic));
  if (unit.diagnostics.incomplete())
    result["truncated"] = true;
  if ((view == "ir" && unit.lowered() && unit.facts.typing) || (view == "full" && unit.accepted()))
    result["text"] = writtenOut(unit, view == "ir");
  if (view == "derivation")
    result["text"] = derivationOf(unit, request.value("process", ""));
  if (view == "lattice" && unit.facts.logic && unit.program.levels.size() <= mostDrawnLevels)
    result["svg"] = hasseAsSvg(unit.program, unit.facts.logic->lattice);
  return result;
}

Json hintsFor(const ide::Document &document) {
  Json list = Json::array();
  for (const auto &[offset, text, padded] : ide::hints(document, {0, UINT32_MAX}))
    list.push_back(
        withSpan({{"text", text}, {"padded", padded}}, document.source(), {offset, offset}));
  return list;
}

Json hovered(const ide::Document &document, uint32_t offset) {
  const auto [span, paragraphs] = ide::hover(document, offset);
  Json reply = {{"paragraphs", Json::array()}, {"actions", Json::array()}};
  for (const auto &[prose, code, block] : paragraphs)
    reply["paragraphs"].push_back({{"prose", prose}, {"code", code}, {"block", block}});
  for (const Fix &action : ide::codeActions(document, {offset, offset}))
    reply["actions"].push_back(renderJson(document.source(), action));
  return reply;
}

Json completed(const ide::Document &document, uint32_t offset) {
  const auto [replaces, suggestions] = ide::complete(document, offset);
  Json list = Json::array();
  for (const ide::Suggestion &each : suggestions)
    list.push_back({{"label", each.label},
                    {"detail", each.detail},
                    {"text", each.text()},
                    {"branches", each.branches},
                    {"braces", each.braces}});
  return withSpan({{"suggestions", list}}, document.source(), replaces);
}

Json formatted(std::string text) {
  Diagnostics errors;
  const std::optional<std::string> result =
      format(Source("playground.sint", std::move(text)), errors);
  return result ? Json{{"text", *result}} : Json::object();
}

using RunningCall = Json (*)(std::string, const Json &);

/// Null for any other call.
RunningCall runningCall(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, RunningCall>, 6> calls{{{"run", ran},
                                                                           {"leaks", searched},
                                                                           {"reveals", revealed},
                                                                           {"verify", verified},
                                                                           {"certify", certified},
                                                                           {"compare", compared}}};
  for (const auto &[known, call] : calls)
    if (known == name)
      return call;
  return nullptr;
}

Json dispatch(std::string_view call, const Json &request) {
  if (!request.is_object())
    throw UsageError("the request is not a JSON object");
  if (call == "examples")
    return examples();
  std::string text = request.at("text");
  if (const RunningCall running = runningCall(call))
    return running(std::move(text), request);
  if (call == "format")
    return formatted(std::move(text));
  if (call == "check") {
    const std::string view = request.value("view", "");
    const std::unique_ptr<Unit> unit =
        check("playground.sint", std::move(text), {.recordProofs = view == "derivation"});
    confirmFixes(*unit);
    return checked(*unit, view, request);
  }
  const ide::Document document("playground.sint", std::move(text));
  if (call == "hints")
    return {{"hints", hintsFor(document)}};
  const uint32_t offset = document.source().offsetOf({request.at("line"), request.at("column")});
  return call == "hover" ? hovered(document, offset) : completed(document, offset);
}

Reply failure(int status, std::string_view message) {
  return {status, serialize({{"error", message}})};
}

} // namespace

Reply answer(std::string_view call, std::string_view request) {
  constexpr std::array calls{"examples", "check", "hints", "hover", "complete", "format"};
  if (std::ranges::count(calls, call) == 0 && !runningCall(call))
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
