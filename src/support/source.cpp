#include "sintegrity/support/source.h"

#include "sintegrity/support/text.h"
#include "sintegrity/support/unicode.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// Columns are counted from the nearest block, so that a file of one long line stays cheap.
constexpr uint32_t blockSize = 4096;

uint32_t countCodePoints(std::string_view text) {
  return text.size() - std::count_if(text.begin(), text.end(), isContinuationByte);
}

} // namespace

void Source::index() const {
  if (!lineStarts_.empty())
    return;
  lineStarts_.push_back(0);
  for (uint32_t i = 0; i < text_.size(); ++i)
    if (text_[i] == '\n' || (text_[i] == '\r' && text_[i + 1] != '\n'))
      lineStarts_.push_back(i + 1);
  for (uint32_t start = 0, total = 0; start <= text_.size(); start += blockSize) {
    codePointsBeforeBlock_.push_back(total);
    total += countCodePoints(text().substr(start, blockSize));
  }
}

uint32_t Source::codePointsBefore(uint32_t offset) const {
  return codePointsBeforeBlock_[offset / blockSize] +
         countCodePoints(text({offset - offset % blockSize, offset}));
}

std::string Source::quoted(Span span) const {
  constexpr size_t longest = 40;
  std::string line;
  for (const char c : text(span))
    if (c != ' ' && c != '\t' && c != '\r' && c != '\n')
      line += c;
    else if (!line.ends_with(' '))
      line += ' ';
  return quote(clip(line, longest));
}

uint32_t Source::lineCount() const {
  index();
  return lineStarts_.size();
}

uint32_t Source::lineOf(uint32_t offset) const {
  index();
  return std::upper_bound(lineStarts_.begin(), lineStarts_.end(), offset) - lineStarts_.begin();
}

Span Source::line(uint32_t number) const {
  const uint32_t next = number < lineCount() ? lineStarts_[number] : text_.size();
  Span span{lineStarts_[number - 1], next};
  while (span.end > span.begin && (text_[span.end - 1] == '\n' || text_[span.end - 1] == '\r'))
    --span.end;
  return span;
}

Position Source::savedPosition(uint32_t offset) const {
  const uint32_t number = lineOf(offset);
  return {number, codePointsBefore(offset) - codePointsBefore(lineStarts_[number - 1]) + 1};
}

uint32_t Source::offsetOf(Position saved) const {
  if (saved.line > lineCount())
    return text_.size();
  Span rest = line(std::max(saved.line, 1U));
  for (; saved.column > 1 && !rest.empty(); --saved.column)
    rest.begin += firstCharacter(text(rest)).size;
  return rest.begin;
}

Position Source::position(uint32_t offset) const {
  Position position = savedPosition(offset);
  const std::string_view before = text({lineStarts_[position.line - 1], offset});
  if (before.size() <= blockSize)
    position.column = countCodePoints(toNfc(before)) + 1;
  return position;
}

std::string_view Source::newline() const {
  return lineCount() == 1 ? "\n" : text({line(1).end, lineStarts_[1]});
}

std::string Source::separatorBefore(uint32_t offset) const {
  const std::string_view before = text({line(lineOf(offset)).begin, offset});
  if (before.find_first_not_of(" \t") != std::string_view::npos)
    return " ";
  return std::string(newline()).append(before);
}

} // namespace sintegrity
