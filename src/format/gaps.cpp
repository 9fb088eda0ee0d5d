#include "gaps.h"

#include "sintegrity/syntax/parse.h"

namespace sintegrity {

GapWriter::GapWriter(const Source &source, Layout &layout)
    : source_(source), layout_(layout), comments_(tokenize(source.text()).comments) {}

size_t GapWriter::lineEnds(uint32_t begin, uint32_t end) const {
  return source_.lineOf(end) - source_.lineOf(begin);
}

GapWriter::Run GapWriter::nextRun(uint32_t offset) const {
  size_t last = nextComment_;
  while (last < comments_.size() && comments_[last].begin < offset &&
         (last == nextComment_ || lineEnds(comments_[last - 1].end, comments_[last].begin) == 0))
    ++last;
  return {nextComment_, last};
}

void GapWriter::write(Run run, Layout::Kind kind) {
  for (size_t i = run.first; i < run.last; ++i) {
    if (i > run.first)
      layout_.add(kind, " ");
    layout_.add(kind, source_.text(comments_[i]));
    written_ = comments_[i].end;
  }
  nextComment_ = run.last;
}

void GapWriter::startLine(uint32_t offset, Separator &separator, int indent) {
  if (written_ == 0)
    return;
  if (separator.blankLine == Separator::Always ||
      (separator.blankLine == Separator::AsWritten && lineEnds(written_, offset) > 1))
    layout_.add(Layout::Newline);
  layout_.add(Layout::Newline, "", indent);
}

void GapWriter::separate(uint32_t offset, Separator separator) {
  // Where the layout has no break, a comment forces one, and the rest is a continuation.
  const int indent = separator.indent + (separator.kind == Layout::Text ? 2 : 0);
  bool breaks = separator.kind == Layout::Newline;
  Run run = nextRun(offset);
  for (; run.first < run.last; run = nextRun(offset), breaks = true) {
    const uint32_t begin = comments_[run.first].begin;
    const uint32_t following =
        run.last < comments_.size() ? std::min(comments_[run.last].begin, offset) : offset;
    if (lineEnds(comments_[run.last - 1].end, following) == 0 && following < source_.text().size())
      break;
    if (written_ > 0 && lineEnds(written_, begin) == 0) {
      layout_.add(Layout::Trailing, " ");
      write(run, Layout::Trailing);
      continue;
    }
    startLine(begin, separator, indent + separator.commentIndent);
    write(run, Layout::Text);
    separator.blankLine = Separator::AsWritten;
  }
  if (offset == source_.text().size())
    return layout_.add(Layout::Newline);
  const uint32_t next = run.first < run.last ? comments_[run.first].begin : offset;
  if (breaks || (separator.blankLine == Separator::AsWritten && lineEnds(written_, next) > 1))
    return startLine(next, separator, indent);
  // A comment that sticks to a comma or a closing bracket keeps a space from the token before.
  const bool crowded = run.first < run.last && separator.text.empty();
  layout_.add(separator.kind, crowded ? " " : separator.text, separator.indent);
}

void GapWriter::token(Span span) {
  if (const Run run = nextRun(span.begin); run.first < run.last) {
    write(run, Layout::Text);
    if (std::string_view(",;)]").find(source_.text()[span.begin]) == std::string_view::npos)
      layout_.add(Layout::Text, " ");
  }
  layout_.add(Layout::Text, source_.text(span));
  written_ = span.end;
}

} // namespace sintegrity
