#include "reporter.h"

#include "explanations.h"
#include "io.h"
#include "sintegrity/support/json.h"
#include "sintegrity/support/render.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"

namespace sintegrity {
namespace {

Json sarifLog(const Json &results) {
  Json rules = Json::array();
  for (const Explanation &entry : explanations())
    if (std::any_of(results.begin(), results.end(),
                    [&](const Json &result) { return result["ruleId"] == entry.code; }))
      rules.push_back({{"id", entry.code},
                       {"fullDescription", {{"text", entry.rule}}},
                       {"help", {{"text", "See 'sintegrity explain " + entry.code + "'."}}}});
  const Json run = {
      {"tool", {{"driver", {{"name", "sintegrity"}, {"version", version()}, {"rules", rules}}}}},
      {"columnKind", "unicodeCodePoints"},
      {"newlineSequences", {"\r\n", "\n", "\r"}},
      {"results", results}};
  return {{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
          {"version", "2.1.0"},
          {"runs", Json::array({run})}};
}

} // namespace

struct Reporter::Entries {
  Json list = Json::array();
};

Reporter::Reporter(const Arguments &arguments, const std::vector<std::string> &formats)
    : format_(arguments.choice("format", formats)), colour_(wantsColour(arguments)),
      maxErrors_(arguments.number("max-errors", limits::errors)),
      entries_(std::make_unique<Entries>()) {
  if (maxErrors_ == 0)
    maxErrors_ = SIZE_MAX;
}

Reporter::~Reporter() = default;

void Reporter::add(const Unit &unit) {
  accepted_ &= unit.accepted();
  size_t errors = 0;
  for (const Diagnostic &diagnostic : unit.diagnostics.sorted()) {
    if (diagnostic.severity == Severity::Error && errors++ >= maxErrors_)
      continue;
    if (isText())
      printDiagnostic(renderText(unit.source, diagnostic, colour_));
    else
      entries_->list.push_back(
          (format_ == "json" ? renderJson : renderSarif)(unit.source, diagnostic));
  }
  if (isText() && !unit.accepted())
    printSummary(unit, std::min(errors, maxErrors_));
}

void Reporter::printSummary(const Unit &unit, size_t shownErrors) {
  const std::string name = printable(unit.source.name());
  const bool cut = unit.diagnostics.errorCount() > shownErrors || unit.diagnostics.full();
  printDiagnostic(fmt::format("{}: rejected, with {}{}\n", name, counted(shownErrors, "error"),
                              cut ? " and more past the limit of --max-errors" : ""));
  if (unit.diagnostics.errorCount(Pass::Infer) + unit.diagnostics.errorCount(Pass::Ifc) +
              unit.diagnostics.errorCount(Pass::Sync) >
          0 &&
      !std::exchange(mentionedLeaks_, true))
    printDiagnostic(fmt::format("To search for two runs that show a leak: sintegrity leaks {}\n",
                                shellWord(name)));
}

std::string Reporter::results(const std::string &dumps) const {
  if (isText())
    return dumps;
  Json document = format_ == "json" ? Json{{"accepted", accepted_}, {"diagnostics", entries_->list}}
                                    : sarifLog(entries_->list);
  if (!dumps.empty())
    (format_ == "json" ? document : document["properties"])["output"] = dumps;
  return serialize(document, 2) + "\n";
}

} // namespace sintegrity
