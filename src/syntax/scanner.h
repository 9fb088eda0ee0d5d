#pragma once

#include "sintegrity/support/source.h"

#include <optional>

namespace sintegrity {

struct Scanned {
  /// A token type of the grammar, or ANTLR's EOF.
  size_t type;
  Span span;
};

/// Runs the grammar's lexer straight over UTF-8 bytes.
class Scanner {
public:
  /// Adds each outermost comment to `comments`, if given.
  explicit Scanner(std::string_view text, std::vector<Span> *comments = nullptr)
      : text_(text), comments_(comments) {}

  Scanned next();
  /// Goes back into the last token.
  void resumeAt(uint32_t offset) { offset_ = offset; }
  /// The `(*` of the comment in which the text ended.
  std::optional<Span> unclosedComment() const;

private:
  std::string_view text_;
  std::vector<Span> *comments_;
  uint32_t offset_ = 0;
  std::vector<uint8_t> modes_{0};
  Span commentOpener_;
};

} // namespace sintegrity
