#include "reader.h"
#include "sintegrity/support/unicode.h"
#include "sintegrity/syntax/parse.h"

namespace sintegrity {
namespace {

class TreeDumper final : public TreeConsumer {
public:
  explicit TreeDumper(const Source &source) : source_(source) {}

  bool take(antlr4::ParserRuleContext &tree, bool /*faulty*/) override {
    dump(tree, 1);
    return true;
  }

  std::string text = "program\n";

private:
  void dump(antlr4::tree::ParseTree &node, size_t depth) {
    text.append(2 * depth, ' ');
    if (auto *leaf = dynamic_cast<antlr4::tree::TerminalNode *>(&node)) {
      text += fmt::format("\"{}\"\n", printable(source_.text(spanOf(leaf->getSymbol()))));
      return;
    }
    const auto &tree = static_cast<antlr4::ParserRuleContext &>(node);
    text += ruleNames_[tree.getRuleIndex()] + (whole(&tree) ? "\n" : " (incomplete)\n");
    for (antlr4::tree::ParseTree *child : node.children)
      dump(*child, depth + 1);
  }

  const Source &source_;
  std::vector<std::string> ruleNames_ = Grammar(nullptr).getRuleNames();
};

} // namespace

std::string dumpParseTree(const Source &source) {
  Diagnostics ignored;
  TreeDumper dumper(source);
  readTrees(source, ignored, dumper, true);
  return std::move(dumper.text);
}

} // namespace sintegrity
