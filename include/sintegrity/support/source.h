#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace sintegrity {

/// Byte offsets into a source text. The end is exclusive.
struct Span {
  uint32_t begin = 0;
  uint32_t end = 0;

  /// Whether a cursor at `offset` is inside or at either edge.
  bool touches(uint32_t offset) const { return begin <= offset && offset <= end; }
  bool contains(Span inner) const { return begin <= inner.begin && inner.end <= end; }
  bool empty() const { return begin == end; }
  bool operator==(const Span &) const = default;
};

/// Both count from 1.
struct Position {
  uint32_t line = 1;
  uint32_t column = 1;
};

/// A file's name and its text, as valid UTF-8. A line ends with LF, CRLF or CR.
class Source {
public:
  Source(std::string name, std::string text) : name_(std::move(name)), text_(std::move(text)) {}

  const std::string &name() const { return name_; }
  std::string_view text() const { return text_; }
  std::string_view text(Span span) const {
    return text().substr(span.begin, span.end - span.begin);
  }
  /// The text of a span as a message quotes it: on one line, and clipped.
  std::string quoted(Span span) const;

  uint32_t lineCount() const;
  uint32_t lineOf(uint32_t offset) const;
  /// A line without its line end.
  Span line(uint32_t number) const;
  /// Counts code points as they were saved, which is what an edit needs.
  Position savedPosition(uint32_t offset) const;
  /// The inverse. Past the end of its line, or of the text, a position is at that end.
  uint32_t offsetOf(Position saved) const;
  /// Counts code points in NFC, so that how an accent was saved moves no column.
  Position position(uint32_t offset) const;

  /// The line end that the text uses first, or LF.
  std::string_view newline() const;
  /// What puts new text on its own line, indented like `offset`, if `offset` starts its line;
  /// otherwise a space.
  std::string separatorBefore(uint32_t offset) const;

private:
  void index() const;
  uint32_t codePointsBefore(uint32_t offset) const;

  std::string name_;
  std::string text_;
  // Built on first use: an accepted file never needs them.
  mutable std::vector<uint32_t> lineStarts_;
  mutable std::vector<uint32_t> codePointsBeforeBlock_;
};

} // namespace sintegrity
