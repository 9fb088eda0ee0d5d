#include "reporter.h"

#include "explanations.h"
#include "io.h"
#include "sintegrity/support/render.h"
#include "sintegrity/support/sarif.h"
#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"

#include <filesystem>

namespace sintegrity {
namespace {

/// A `file:` address may not have `..`, which only the file system can resolve.
std::string addressable(const std::string &name) {
  namespace fs = std::filesystem;
  const fs::path path(name);
  if (!path.is_absolute())
    return name;
  std::error_code error;
  const fs::path real =
      name.find("/..") == std::string::npos ? path : fs::weakly_canonical(path, error);
  return (error ? path : real).lexically_normal();
}

} // namespace

struct Reporter::Entries {
  Json list = Json::array();
  Json failures = Json::array();
  SarifLog sarif;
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
  const std::string path = format_ == "sarif" ? addressable(unit.source.name()) : "";
  size_t errors = 0;
  AlreadySaid said;
  for (const Diagnostic &diagnostic : unit.diagnostics.sorted()) {
    if (diagnostic.severity == Severity::Error && errors++ >= maxErrors_)
      continue;
    if (isText())
      printDiagnostic(renderText(unit.source, diagnostic, colour_, &said));
    else if (format_ == "json")
      entries_->list.push_back(renderJson(unit.source, diagnostic));
    else
      entries_->sarif.addResult(path, unit.source, diagnostic);
  }
  const bool pastMaxErrors = errors > maxErrors_ || unit.diagnostics.overflows();
  const bool cut = pastMaxErrors || unit.diagnostics.incomplete();
  truncated_ |= cut;
  if (isText())
    printSummary(unit, std::min(errors, maxErrors_), pastMaxErrors);
  else if (cut)
    entries_->sarif.addTruncation(
        path, pastMaxErrors
                  ? "The results for this file stop at the limit of --max-errors; 0 gives all."
                  : "The results for this file are cut: the search for errors stopped at its limit "
                    "of work.");
}

void Reporter::addToSarif(const Source &source, const std::vector<Diagnostic> &diagnostics) {
  for (const Diagnostic &diagnostic : diagnostics)
    entries_->sarif.addResult(addressable(source.name()), source, diagnostic);
}

void Reporter::addFailure(const std::string &name, const std::string &message) {
  accepted_ = false;
  printProblem("error", message);
  entries_->failures.push_back({{"file", name}, {"message", message}});
  entries_->sarif.addFailure(addressable(name), message);
}

void Reporter::printSummary(const Unit &unit, size_t shownErrors, bool cut) {
  const std::string name = printable(unit.source.name());
  if (unit.hasErrors())
    printDiagnostic(
        fmt::format("{}: rejected, with {}{}\n", name, counted(shownErrors, "error"),
                    cut ? " and more past the limit of --max-errors"
                    : unit.diagnostics.incomplete()
                        ? "; the list is cut, as the search for more reached its limit of work"
                        : ""));
  else if (cut)
    printDiagnostic(name + ": more warnings are past the limit of --max-errors\n");
  if (unit.diagnostics.errorCount(Pass::Infer) + unit.diagnostics.errorCount(Pass::Ifc) +
              unit.diagnostics.errorCount(Pass::Sync) >
          0 &&
      !std::exchange(mentionedLeaks_, true))
    printDiagnostic(fmt::format("To search for two runs that show a leak: sintegrity leaks {}\n",
                                name == displayName("-") ? "-" : shellWord(name)));
}

std::string Reporter::results(const std::string &dumps) {
  if (isText())
    return dumps;
  Json document;
  if (format_ == "json") {
    document = {{"accepted", accepted_}, {"diagnostics", entries_->list}};
    if (truncated_)
      document["truncated"] = true;
    if (!entries_->failures.empty())
      document["failures"] = entries_->failures;
  } else {
    for (const Explanation &entry : explanations())
      entries_->sarif.describeRule(entry.code, entry.rule);
    document = entries_->sarif.document(version());
  }
  if (!dumps.empty())
    (format_ == "json" ? document : document["properties"])["output"] = dumps;
  return serialize(document, 2) + "\n";
}

} // namespace sintegrity
