#pragma once

#include "sintegrity/support/diagnostics.h"

namespace sintegrity {

/// Keeps each comment with what it describes, when a text is edited.
class CommentKeeper {
public:
  explicit CommentKeeper(const Source &source);

  /// Moves each insertion past the comments that belong to its neighbour. False if an edit would
  /// delete a comment.
  bool adjust(std::vector<Edit> &edits) const;

private:
  bool isBlank(Span span) const;
  /// The end of the comments that follow `offset` on its line, if they end that line.
  uint32_t pastTrailing(uint32_t offset) const;
  /// The start of the comments that head the line on which `offset` has the first token.
  uint32_t beforeHeading(uint32_t offset) const;

  const Source &source_;
  std::vector<Span> comments_;
};

} // namespace sintegrity
