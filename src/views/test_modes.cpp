#include "sintegrity/views/test_modes.h"

#include "sintegrity/support/unicode.h"
#include "sintegrity/syntax/parse.h"

#include <algorithm>
#include <charconv>

namespace sintegrity {
namespace {

struct Expectation {
  uint32_t offset;
  std::string_view kind;
  int64_t line;
  /// None if the directive is malformed.
  std::optional<std::string_view> text;
  bool met = false;
};

/// Reads what follows `expected-KIND`: `[@+N | @-N] {{text}}`.
void readDirective(std::string_view rest, Expectation &expectation) {
  const auto take = [&](std::string_view word) {
    rest.remove_prefix(std::min(rest.find_first_not_of(" \t"), rest.size()));
    const bool there = rest.starts_with(word);
    rest.remove_prefix(there ? word.size() : 0);
    return there;
  };
  if (const int sign = take("@+") ? 1 : take("@-") ? -1 : 0) {
    uint32_t distance = 0;
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), distance);
    if (error != std::errc())
      return;
    rest.remove_prefix(end - rest.data());
    expectation.line += sign * int64_t{distance};
  }
  if (take("{{") && rest.find("}}") != std::string_view::npos)
    expectation.text = rest.substr(0, rest.find("}}"));
}

std::vector<Expectation> expectationsIn(const Source &source) {
  constexpr std::string_view prefix = "expected-";
  std::vector<Expectation> expectations;
  for (const Span span : tokenize(source.text()).comments) {
    const std::string_view comment = source.text(span);
    for (size_t at = comment.find(prefix); at != std::string_view::npos;
         at = comment.find(prefix, at + 1))
      for (const std::string_view kind : {"error", "warning", "note"})
        if (const std::string_view rest = comment.substr(at + prefix.size());
            rest.starts_with(kind)) {
          const uint32_t offset = span.begin + at;
          expectations.push_back({offset, kind, source.lineOf(offset), {}});
          readDirective(rest.substr(kind.size()), expectations.back());
        }
  }
  return expectations;
}

} // namespace

void forEachPart(const Decoded &file, const std::function<void(Decoded)> &visit) {
  constexpr std::string_view marker = "(* ----- *)";
  const Source whole("", file.text);
  for (size_t begin = 0; begin <= file.text.size();) {
    const size_t end = std::min(file.text.find(marker, begin), file.text.size());
    const auto [line, column] = whole.position(begin);
    Decoded part{std::string(line - 1, '\n').append(column - 1, ' '), file.encoding, {}};
    if (file.firstForeignByte && *file.firstForeignByte >= begin && *file.firstForeignByte < end)
      part.firstForeignByte = *file.firstForeignByte - begin + part.text.size();
    part.text.append(file.text, begin, end - begin);
    visit(std::move(part));
    begin = end + marker.size();
  }
}

std::string verifyDiagnostics(const Unit &unit) {
  const Source &source = unit.source;
  std::vector<Expectation> expectations = expectationsIn(source);
  std::string faults;
  const auto fault = [&](uint32_t offset, const std::string &message) {
    const auto [line, column] = source.position(offset);
    faults +=
        printable(fmt::format("{}:{}:{}: error: {}", source.name(), line, column, message)) + "\n";
  };
  const auto meet = [&](std::string_view kind, Span span, const std::string &message) {
    const auto found =
        std::find_if(expectations.begin(), expectations.end(), [&](const Expectation &e) {
          return !e.met && e.text && e.kind == kind && e.line == source.lineOf(span.begin) &&
                 message.find(*e.text) != std::string::npos;
        });
    return found != expectations.end() && (found->met = true);
  };
  for (const Diagnostic &diagnostic : unit.diagnostics.sorted()) {
    const std::string message = fmt::format("{} [{}]", diagnostic.message, diagnostic.code->name);
    if (!meet(nameOf(diagnostic.severity), diagnostic.span, message))
      fault(diagnostic.span.begin,
            fmt::format("unexpected {}: {}", nameOf(diagnostic.severity), message));
    for (const Note &note : diagnostic.notes)
      meet("note", note.span, note.message);
  }
  for (const Expectation &expectation : expectations) {
    if (!expectation.text)
      fault(expectation.offset,
            fmt::format("write this as expected-{} [@+N] {{{{text}}}}", expectation.kind));
    else if (!expectation.met)
      fault(expectation.offset, fmt::format("expected {} \"{}\" was not produced", expectation.kind,
                                            *expectation.text));
  }
  return faults;
}

} // namespace sintegrity
