// What an editor asks. The language server and the playground only translate these.
#pragma once

#include "sintegrity/ide/document.h"

namespace sintegrity::ide {

struct Paragraph {
  std::string prose;
  /// Follows the prose: on its line, unless it is a `block`.
  std::string code;
  bool block = false;

  bool operator==(const Paragraph &) const = default;
};

struct Hover {
  Span span;
  /// Empty where there is nothing to say.
  std::vector<Paragraph> paragraphs;
};
Hover hover(const Document &document, uint32_t offset);

struct Hint {
  uint32_t offset;
  std::string text;
  /// Whether a space comes before it.
  bool padded;
};
/// In order: what the text leaves out, and where the running level changes.
std::vector<Hint> hints(const Document &document, Span within);

/// Its edits have been checked.
struct CodeAction : Fix {
  /// What it repairs, if anything.
  std::optional<Diagnostic> diagnostic;
};
/// Those for the lines that `span` touches.
std::vector<CodeAction> codeActions(const Document &document, Span span);

struct Suggestion {
  enum Kind : uint8_t {
    Keyword,
    Step,
    Level,
    Variable,
    Type,
    Theory,
    Process,
    Channel,
    Label,
    Value
  };
  Kind kind;
  std::string label;
  std::string detail;
  /// For all branches of a case: their labels, and whether the braces are still to be written.
  std::vector<std::string> branches;
  bool braces = false;

  /// What to insert, on one line.
  std::string text() const;
};

struct Completion {
  /// The start of the word that is being typed.
  Span replaces;
  std::vector<Suggestion> suggestions;
};
Completion complete(const Document &document, uint32_t offset);

/// The name at an offset. In text that a syntax error hides, uses are matched by spelling.
struct Usage {
  Span span;
  Span definition;
  std::vector<Span> all;
};
std::optional<Usage> usageAt(const Document &document, uint32_t offset);

/// Exact edits, or why there can be none. Neither, if there is no name at the offset.
struct Renaming {
  std::vector<Edit> edits;
  std::string refusal;
};
Renaming rename(const Document &document, uint32_t offset, std::string name);

} // namespace sintegrity::ide
