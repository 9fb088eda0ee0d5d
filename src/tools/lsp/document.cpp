#include "document.h"

#include "sintegrity/passes/fix_gate.h"
#include "sintegrity/passes/pipeline.h"
#include "sintegrity/support/unicode.h"

namespace sintegrity::lsp {
namespace {

constexpr int mostRepairs = 4;
/// A few milliseconds. The other fixes are confirmed when they are asked for.
constexpr size_t effortAtEachEdit = 60'000;

uint32_t utf16Units(const Character &character) { return character.size == 4 ? 2 : 1; }

uint32_t offsetIn(const Source &source, const Json &position) {
  const int64_t line = position.at("line");
  int64_t units = position.at("character");
  if (line < 0 || units < 0)
    throw RequestError{RequestError::InvalidParams, "a position is negative"};
  if (line >= source.lineCount())
    return source.text().size();
  Span rest = source.line(line + 1);
  while (rest.begin < rest.end && units > 0) {
    const Character character = firstCharacter(source.text(rest));
    units -= utf16Units(character);
    rest.begin += character.size;
  }
  return rest.begin;
}

Span spanIn(const Source &source, const Json &range) {
  const Span span{offsetIn(source, range.at("start")), offsetIn(source, range.at("end"))};
  return {std::min(span.begin, span.end), std::max(span.begin, span.end)};
}

/// The text with each missing `;` put in, and each `select` blanked that took the next line's first
/// word for its label. If there is neither, with each unfinished action blanked.
std::string repaired(const Unit &unit) {
  const Source &source = unit.source;
  std::string text(source.text());
  const auto blank = [&](size_t begin, size_t end) {
    text.replace(begin, end - begin, end - begin, ' ');
  };
  for (const Diagnostic &error : unit.diagnostics.sorted())
    if (error.code == &code::missingSemicolon && std::isspace(uint8_t(text[error.span.begin])))
      text[error.span.begin] = ';';
  for (const Action &action : unit.program.actions)
    if (action.kind == Action::Hole && action.previous)
      if (const Action &select = unit.program.actions[action.previous];
          select.kind == Action::Select &&
          source.lineOf(select.channel.span.end) < source.lineOf(select.span.end))
        blank(select.span.begin, select.channel.span.end);
  if (text != source.text())
    return text;
  for (const Action &action : unit.program.actions)
    if (action.kind == Action::Hole) {
      const size_t end = std::min(text.find_first_of(";|}\r\n", action.span.begin), text.size());
      blank(action.span.begin, end + (text[end] == ';' ? 1 : 0));
    }
  return text;
}

} // namespace

void Document::recheck(const std::string &uri, std::string text) {
  // A byte-order mark takes a column in the editor, so it becomes a space of the same size.
  if (text.starts_with("\uFEFF"))
    text.replace(0, 3, "\u2003");
  unit_ = check(uri, std::move(text));
  confirmFixes(*unit_, effortAtEachEdit);
  mended_.reset();
}

void Document::change(const Json &changes) {
  Source current = source();
  for (const Json &change : changes) {
    std::string text = change.at("text");
    if (change.contains("range")) {
      const Span span = spanIn(current, change["range"]);
      text = std::string(current.text()).replace(span.begin, span.end - span.begin, text);
    }
    current = {current.name(), std::move(text)};
  }
  recheck(current.name(), std::string(current.text()));
}

void Document::findFixes(Span within) const {
  confirmFixes(*unit_, effortForFixes(*unit_), within);
}

const Unit &Document::mended() const {
  const auto best = [&]() -> const Unit & { return mended_ ? *mended_ : *unit_; };
  for (int i = 0; i < mostRepairs && !best().passed(Pass::Parse); ++i) {
    std::unique_ptr<Unit> next = check("", repaired(best()));
    if (next->program.actions.size() <= best().program.actions.size() && !next->passed(Pass::Parse))
      break;
    mended_ = std::move(next);
  }
  return best();
}

Json Document::position(uint32_t offset) const {
  const uint32_t line = source().lineOf(offset);
  uint32_t units = 0;
  for (Span before{source().line(line).begin, offset}; before.begin < before.end;) {
    const Character character = firstCharacter(source().text(before));
    units += utf16Units(character);
    before.begin += character.size;
  }
  return {{"line", line - 1}, {"character", units}};
}

Json Document::edits(const std::vector<Edit> &edits) const {
  Json result;
  for (const Edit &next : edits)
    result["changes"][source().name()].push_back(edit(next));
  return result;
}

uint32_t Document::offset(const Json &position) const { return offsetIn(source(), position); }
Span Document::span(const Json &range) const { return spanIn(source(), range); }

} // namespace sintegrity::lsp
