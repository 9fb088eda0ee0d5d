#include "rewrite.h"

#include "io.h"
#include "output.h"

#include <fmt/format.h>

namespace sintegrity {

ExitCode forEachFile(const Arguments &arguments, std::string_view command,
                     const std::function<ExitCode(const SavedFile &)> &work) {
  if (arguments.operands.empty())
    throw UsageError(fmt::format("no file is given; see 'sintegrity {} --help'", command));
  ExitCode status = Success;
  for (const std::string &path : arguments.operands) {
    try {
      if (path == "-" && arguments.has("in-place"))
        throw UsageError("-i cannot rewrite standard input");
      const std::string bytes = readFile(path);
      status = std::max(status, work({path, bytes, decode(bytes)}));
    } catch (const UsageError &error) {
      printProblem("error", error.what());
      status = WrongCall;
    }
  }
  return status;
}

void deliver(const Arguments &arguments, const SavedFile &file, const std::string &text) {
  const Encoding encoding = file.decoded.encoding;
  if (encode(file.decoded.text, encoding) != file.bytes)
    throw UsageError(fmt::format("'{}' is not in one encoding throughout, so rewriting it would "
                                 "change its characters; save it as UTF-8 first",
                                 file.path));
  if (!arguments.has("in-place"))
    printResult(encode(text, encoding));
  else if (text != file.decoded.text)
    replaceFile(file.path, encode(text, encoding));
}

} // namespace sintegrity
