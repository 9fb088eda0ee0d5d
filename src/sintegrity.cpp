#include "sintegrity/sintegrity.h"

#include "sintegrity/fixes/gate.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/render.h"
#include "sintegrity/support/unicode.h"
#include "sintegrity/verify/verify.h"

#include <mutex>

namespace sintegrity {
namespace {

/// The lexer's and the parser's automata grow as they are used, and all calls share them. It is
/// never destroyed, as a static destructor may call us.
std::mutex &automata() {
  static auto &mutex = *new std::mutex;
  return mutex;
}

Verdict verdictOn(const std::unique_ptr<Unit> &unit) {
  confirmFixes(*unit);
  Verdict verdict{unit->accepted(), {}};
  for (const Diagnostic &diagnostic : unit->diagnostics.sorted()) {
    const Position begin = unit->source.position(diagnostic.span.begin);
    const Position end = unit->source.position(diagnostic.span.end);
    verdict.diagnostics.push_back(
        {diagnostic.severity == Severity::Error, std::string(diagnostic.code->name),
         std::string(nameOf(diagnostic.pass)), diagnostic.message, begin.line, begin.column,
         end.line, end.column, renderText(unit->source, diagnostic, false)});
  }
  return verdict;
}

/// Even to say so takes memory, so this may be a bare rejection.
Verdict outOfMemory(std::string_view fileName) {
  try {
    const std::string message = "this is past the limit of the memory available";
    const std::string name(code::limitExceeded.name);
    return {false,
            {{true, name, "parse", message, 1, 1, 1, 1,
              fmt::format("{}:1:1: error: {} [{}]\n", printable(fileName), message, name)}}};
  } catch (const std::bad_alloc &) {
    return {};
  }
}

} // namespace

Verdict checkText(std::string_view text, std::string_view fileName) {
  try {
    const std::scoped_lock lock(automata());
    return verdictOn(check(std::string(fileName), std::string(text)));
  } catch (const std::bad_alloc &) {
    return outOfMemory(fileName);
  }
}

PolicyVerdict verifyText(std::string_view text, std::string_view fileName) {
  try {
    const std::scoped_lock lock(automata());
    const std::unique_ptr<Unit> unit = check(std::string(fileName), std::string(text));
    PolicyVerdict verdict{.checked = verdictOn(unit)};
    if (!unit->accepted())
      return verdict;
    const Executable code(*unit);
    const Verification found = verifyPolicy(code, {});
    verdict.result = found.result() == Result::Proved    ? PolicyVerdict::Proved
                     : found.result() == Result::Refuted ? PolicyVerdict::Refuted
                                                         : PolicyVerdict::Undecided;
    verdict.report = renderVerification(unit->source, found);
    verdict.json = serialize(toJson(found));
    return verdict;
  } catch (const BadQuestion &fault) {
    return {PolicyVerdict::Undecided,
            {true, {}},
            fault.what(),
            serialize({{"result", "undecided"}, {"reason", fault.what()}})};
  } catch (const std::bad_alloc &) {
    return {.checked = outOfMemory(fileName)};
  }
}

} // namespace sintegrity
