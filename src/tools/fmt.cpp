#include "io.h"
#include "reporter.h"
#include "rewrite.h"
#include "sintegrity/format/format.h"
#include "sintegrity/support/unicode.h"

namespace sintegrity {
namespace {

ExitCode formatFile(const Arguments &arguments, const SavedFile &file, Reporter &reporter) {
  Unit unit(displayName(file.path), file.decoded);
  const std::optional<std::string> text = format(unit.source, unit.diagnostics);
  reporter.add(unit);
  if (!text)
    return Rejected;
  const bool changes = *text != unit.source.text();
  if (arguments.has("check")) {
    if (changes)
      printDiagnostic(printable(unit.source.name()) +
                      ": not formatted; 'sintegrity fmt -i' formats it\n");
    return changes ? Rejected : Success;
  }
  deliver(arguments, file, *text);
  return Success;
}

ExitCode formatFiles(const Arguments &arguments) {
  if (arguments.has("check") && arguments.has("in-place"))
    throw UsageError("--check changes no file, so it cannot go with -i");
  Reporter reporter(arguments, {"text"});
  return forEachFile(arguments, "fmt",
                     [&](const SavedFile &file) { return formatFile(arguments, file, reporter); });
}

} // namespace

Command fmtCommand() {
  return {"fmt",
          "FILE...",
          "Print, check or rewrite programs in the canonical layout.",
          {
              {"check", "", "change nothing, and exit 1 if a file is not formatted"},
              inPlaceFlag,
              colourFlag,
          },
          formatFiles};
}

} // namespace sintegrity
