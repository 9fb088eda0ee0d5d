#include "io.h"
#include "output.h"
#include "reporter.h"
#include "sintegrity/format/format.h"
#include "sintegrity/support/unicode.h"

namespace sintegrity {
namespace {

ExitCode formatFile(const Arguments &arguments, const std::string &path, Reporter &reporter) {
  const std::string bytes = readFile(path);
  Decoded decoded = decode(bytes);
  const Encoding encoding = decoded.encoding;
  Unit unit(displayName(path), std::move(decoded));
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
  if (encode(unit.source.text(), encoding) != bytes)
    throw UsageError(
        fmt::format("'{}' is not in one encoding throughout, so formatting would change its "
                    "characters; save it as UTF-8 first",
                    path));
  if (!arguments.has("in-place"))
    printResult(encode(*text, encoding));
  else if (changes)
    replaceFile(path, encode(*text, encoding));
  return Success;
}

ExitCode formatFiles(const Arguments &arguments) {
  if (arguments.operands.empty())
    throw UsageError("no file is given; see 'sintegrity fmt --help'");
  if (arguments.has("check") && arguments.has("in-place"))
    throw UsageError("--check changes no file, so it cannot go with -i");
  Reporter reporter(arguments, {"text"});
  ExitCode status = Success;
  for (const std::string &path : arguments.operands) {
    try {
      if (path == "-" && arguments.has("in-place"))
        throw UsageError("-i cannot rewrite standard input");
      status = std::max(status, formatFile(arguments, path, reporter));
    } catch (const UsageError &error) {
      printProblem("error", error.what());
      status = WrongCall;
    }
  }
  return status;
}

} // namespace

Command fmtCommand() {
  return {"fmt",
          "FILE...",
          "Print, check or rewrite programs in the canonical layout.",
          {
              {"check", "", "change nothing, and exit 1 if a file is not formatted"},
              {"in-place,i", "", "rewrite each file, keeping its mode, encoding and line ends"},
              colourFlag,
          },
          formatFiles};
}

} // namespace sintegrity
