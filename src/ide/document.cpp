#include "sintegrity/ide/document.h"

#include "sintegrity/passes/fix_gate.h"
#include "sintegrity/passes/pipeline.h"

namespace sintegrity::ide {
namespace {

constexpr int mostRepairs = 8;
/// A few milliseconds. The other fixes are confirmed when they are asked for.
constexpr size_t effortAtEachEdit = 60'000;

std::unique_ptr<Unit> checked(std::string name, std::string text, Pass last, bool sketch = false) {
  auto unit = std::make_unique<Unit>(std::move(name), Decoded{std::move(text)});
  unit->sketch = sketch;
  runPasses(*unit, passesThrough(last));
  return unit;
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

Document::Document(std::string name, std::string text) {
  // A byte-order mark takes a column in the editor, so it becomes a space of the same size.
  if (text.starts_with("\uFEFF"))
    text.replace(0, 3, "\u2003");
  unit_ = checked(std::move(name), std::move(text), Pass::Sync);
  confirmFixes(*unit_, effortAtEachEdit);
}

void Document::findFixes(Span within) const {
  confirmFixes(*unit_, effortForFixes(*unit_), within);
}

const Unit &Document::mended() const {
  if (!std::exchange(triedMending_, true) && !unit_->passed(Pass::Parse)) {
    const std::unique_ptr<Unit> original = checked("", std::string(source().text()), Pass::Parse);
    const auto best = [&]() -> const Unit & { return mended_ ? *mended_ : *original; };
    for (int i = 0; i < mostRepairs && !best().passed(Pass::Parse); ++i) {
      std::unique_ptr<Unit> next = checked("", repaired(best()), Pass::Parse);
      if (next->source.text() == best().source.text())
        break;
      mended_ = std::move(next);
    }
    if (mended_)
      mended_ = checked("", std::string(mended_->source.text()), Pass::Sync);
  }
  return mended_ ? *mended_ : *unit_;
}

const Unit &Document::labelled() const {
  if (!sketch_ && mended().diagnostics.errorCount(Pass::Infer) > 0)
    sketch_ = checked("", std::string(mended().source.text()), Pass::Ifc, true);
  return sketch_ ? *sketch_ : mended();
}

} // namespace sintegrity::ide
