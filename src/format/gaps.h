#pragma once

#include "layout.h"
#include "sintegrity/support/source.h"

namespace sintegrity {

/// What the canonical layout puts between two tokens.
struct Separator {
  Layout::Kind kind = Layout::Text;
  std::string_view text;
  enum Blank : uint8_t { Never, AsWritten, Always };
  Blank blankLine = Never;
  int indent = 0;
  /// How much deeper than the token a comment on a line of its own stands.
  int commentIndent = 0;
};

/// Writes tokens to a layout, with the user's comments and blank lines from between them.
///
/// A comment that ends a line stays after its token; one alone on its lines stays before the next
/// token; any other sticks to the next token. Each stays of its kind, so a second run moves none.
class GapWriter {
public:
  GapWriter(const Source &source, Layout &layout);

  /// All that comes before the token at `offset`, but for a comment that sticks to it.
  void separate(uint32_t offset, Separator separator);
  void token(Span span);

private:
  /// Comments with no line end between them.
  struct Run {
    size_t first;
    size_t last;
  };
  size_t lineEnds(uint32_t begin, uint32_t end) const;
  Run nextRun(uint32_t offset) const;
  void write(Run run, Layout::Kind kind);
  void startLine(uint32_t offset, Separator &separator, int indent);

  const Source &source_;
  Layout &layout_;
  std::vector<Span> comments_;
  size_t nextComment_ = 0;
  /// The end of the last token or comment written; 0 before the first.
  uint32_t written_ = 0;
};

} // namespace sintegrity
