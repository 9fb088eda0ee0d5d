// What the other layers see of the parser. None of it shows ANTLR.
#pragma once

#include "sintegrity/ast/program.h"
#include "sintegrity/support/diagnostics.h"

namespace sintegrity {

/// Parses the text and lowers each tree to the AST, with its names not yet resolved.
void parse(const Source &source, Diagnostics &diagnostics, ast::Program &program);

inline constexpr std::string_view declassifyIsAStep =
    "to declassify is a step of its own, on a channel that grants it: write 'x = declassify e to "
    "r', "
    "where the header has 'r : declassify TYPE * 1[#from, #to]'";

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
