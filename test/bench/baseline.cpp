// The benchmark's baseline: our grammar under the ANTLR runtime's defaults, parsing only.
#include "SintLexer.h"
#include "SintParser.h"

#include <fstream>

int main(int argc, char **argv) {
  if (argc != 2)
    return 2;
  std::ifstream file(argv[1]);
  antlr4::ANTLRInputStream input(file);
  sintegrity::grammar::SintLexer lexer(&input);
  antlr4::CommonTokenStream tokens(&lexer);
  sintegrity::grammar::SintParser parser(&tokens);
  parser.program();
  // Not to free the tree is in the baseline's favour.
  std::_Exit(parser.getNumberOfSyntaxErrors() == 0 ? 0 : 1);
}
