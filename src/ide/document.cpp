#include "sintegrity/ide/document.h"

#include "sintegrity/fixes/gate.h"
#include "sintegrity/passes/pipeline.h"

namespace sintegrity::ide {
namespace {

constexpr int mostRepairs = 8;
/// A few milliseconds. The other fixes are confirmed when they are asked for.
constexpr size_t effortAtEachEdit = 60'000;

std::unique_ptr<Unit> checked(std::string name, std::string text, Pass last,
                              bool bestEffort = false) {
  auto unit = std::make_unique<Unit>(std::move(name), Decoded{std::move(text)});
  unit->bestEffort = bestEffort;
  unit->facts.values.emplace();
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
  for (const ast::Step &step : unit.ast.steps)
    if (step.kind == ast::Step::Select && step.next &&
        unit.ast.steps[step.next].kind == ast::Step::Hole &&
        source.lineOf(step.channel.span.end) < source.lineOf(step.span.end))
      blank(step.span.begin, step.channel.span.end);
  if (text != source.text())
    return text;
  for (const ast::Step &step : unit.ast.steps)
    if (step.kind == ast::Step::Hole) {
      const size_t end = std::min(text.find_first_of(";|}\r\n", step.span.begin), text.size());
      blank(step.span.begin, end + (text[end] == ';' ? 1 : 0));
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
  if (!bestEffort_ && mended().diagnostics.errorCount(Pass::Infer) > 0)
    bestEffort_ = checked("", std::string(mended().source.text()), Pass::Ifc, true);
  return bestEffort_ ? *bestEffort_ : mended();
}

} // namespace sintegrity::ide
