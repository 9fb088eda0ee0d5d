// What the other layers see of the parser. None of it shows ANTLR.
#pragma once

#include "sintegrity/ast/program.h"
#include "sintegrity/support/diagnostics.h"

namespace sintegrity {

/// Parses the text and lowers each tree to the AST, with its names not yet resolved.
void parse(const Source &source, Diagnostics &diagnostics, ast::Program &program);

/// Adds an expression that is no part of the text, as if it stood at `place`. Empty if it is none.
ast::Expr parseExpression(const std::string &text, Span place, ast::Program &program);

inline constexpr std::string_view howToDeclassify =
    "a release goes to a channel that grants it: write 'declassify e to r', where the header has "
    "'r : declassify TYPE * 1[#from, #to]'";

/// The parse tree of each definition, one node a line.
std::string dumpParseTree(const Source &source);

/// Where the tokens and the outermost comments are.
struct Tokenized {
  std::vector<Span> tokens;
  std::vector<Span> comments;
};
Tokenized tokenize(std::string_view text);

/// Whether the whole of `text` may name a type, process, theory, variable or channel.
bool isName(std::string_view text);
bool isLevel(std::string_view text);

} // namespace sintegrity
