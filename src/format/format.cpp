// The canonical layout: what goes between each two neighbours of the parse tree.
#include "sintegrity/format/format.h"

#include "characters.h"
#include "gaps.h"
#include "reader.h"
#include "sintegrity/syntax/parse.h"

namespace sintegrity {
namespace {

using antlr4::ParserRuleContext;
using antlr4::tree::ParseTree;
using antlr4::tree::TerminalNode;

constexpr int lineWidth = 100;
constexpr Separator nothing{};
constexpr Separator space{Layout::Text, " "};
constexpr Separator fill{Layout::Fill, " "};
constexpr Separator newline{Layout::Newline, "", Separator::AsWritten};
constexpr Separator blankLine{Layout::Newline, "", Separator::Always};

/// A child of a tree: a token, or a tree.
struct Child {
  explicit Child(ParseTree *node) : tree(dynamic_cast<ParserRuleContext *>(node)) {
    const antlr4::Token *first =
        tree ? tree->start : static_cast<TerminalNode *>(node)->getSymbol();
    span = spanOf(first);
    token = tree ? 0 : first->getType();
  }
  bool is(size_t rule) const { return tree && tree->getRuleIndex() == rule; }
  bool isBranch() const { return is(Grammar::RuleBranch) || is(Grammar::RuleOtherwise); }

  ParserRuleContext *tree;
  size_t token;
  /// Of its first token.
  Span span;
};

/// Inside a definition, where no block starts or ends.
Separator inLine(size_t rule, const Child &left, const Child &right) {
  const bool inAngles = rule == Grammar::RuleTypeParameters || rule == Grammar::RuleTypeArguments;
  if (right.is(Grammar::RuleTypeParameters) || right.is(Grammar::RuleTypeArguments) ||
      (inAngles && left.token != Grammar::COMMA) || left.token == Grammar::NOT ||
      left.token == Grammar::DOTS || right.token == Grammar::DOTS)
    return nothing;
  if (right.is(Grammar::RuleInfix))
    return fill;
  if (right.is(Grammar::RuleHeader) && right.tree->start->getType() == Grammar::USING)
    return fill;
  const bool inRecord = rule == Grammar::RuleRecordType || rule == Grammar::RuleOperand;
  if (right.is(Grammar::RuleSuffix) || right.is(Grammar::RuleMessageLevel) ||
      left.token == Grammar::DOT || right.token == Grammar::GRANTS ||
      (inRecord && (left.token == Grammar::LBRACE || right.token == Grammar::RBRACE ||
                    right.token == Grammar::COLON)))
    return nothing;
  // A sign sticks to its operand, and a function to its arguments.
  if (left.token == Grammar::MINUS ||
      (right.token == Grammar::LPAREN && left.is(Grammar::RuleName) &&
       (rule == Grammar::RuleOperand || rule == Grammar::RuleProcDef)))
    return nothing;
  if (rule == Grammar::RuleOperand && right.token == Grammar::FOR)
    return fill;
  switch (right.token) {
  case Grammar::COMMA:
  case Grammar::SEMI:
  case Grammar::RPAREN:
  case Grammar::RBRACKET:
  case Grammar::LBRACKET: return nothing;
  case Grammar::JOIN:
  case Grammar::BELOW:
  case Grammar::PROVIDE:
  case Grammar::USING:
  case Grammar::AT: return fill;
  default: break;
  }
  if (left.token == Grammar::LPAREN || left.token == Grammar::LBRACKET ||
      left.is(Grammar::RuleInstance) ||
      (right.is(Grammar::RuleHeader) && right.tree->start->getType() == Grammar::LBRACKET) ||
      (rule == Grammar::RuleBinding && right.is(Grammar::RuleLabel)) ||
      (rule == Grammar::RuleSimple && right.token == Grammar::LBRACE))
    return nothing;
  const bool mayBreak = left.token == Grammar::COMMA || left.token == Grammar::GRANTS ||
                        left.is(Grammar::RuleRelease) ||
                        (rule == Grammar::RuleProcDef && left.token == Grammar::EQUAL) ||
                        right.token == Grammar::BAR || left.token == Grammar::TENSOR ||
                        left.token == Grammar::LOLLI ||
                        (rule == Grammar::RuleRelation && right.token == Grammar::EQUAL);
  return mayBreak ? fill : space;
}

/// Whether an expression is `a ? x : b ? y : z`, or longer.
bool isChoiceChain(const ParserRuleContext &tree) {
  const auto &operators = static_cast<const Grammar::ExprContext &>(tree).operators;
  return std::ranges::count(operators, Grammar::QUESTION, [](const Grammar::InfixContext *each) {
           return each->start->getType();
         }) > 1;
}

/// Whether an operand lists an array whose rows are listed too.
bool isTable(const ParserRuleContext &tree) {
  const auto isList = [](const Grammar::OperandContext &operand) {
    return operand.start->getType() == Grammar::LBRACKET && !operand.range &&
           operand.elements.size() > 1;
  };
  const auto &operand = static_cast<const Grammar::OperandContext &>(tree);
  return isList(operand) && isList(*operand.elements[0]->operands[0]);
}

/// How far a rule indents its later lines, if it is a group.
std::optional<int> groupIndent(size_t rule) {
  switch (rule) {
  case Grammar::RuleHeader:
  case Grammar::RulePolicy:
  case Grammar::RuleTheoryDef:
  case Grammar::RuleRelation:
  case Grammar::RuleTypeDef:
  case Grammar::RuleProcDef:
  case Grammar::RuleChoice:
  case Grammar::RuleExpr:
  case Grammar::RuleBlock:
  case Grammar::RuleBranch:
  case Grammar::RuleOtherwise: return 2;
  case Grammar::RuleFnBody:
  case Grammar::RuleBinding:
  case Grammar::RuleSimple:
  case Grammar::RuleIfElse:
  case Grammar::RuleCaseOf: return 0;
  default: return std::nullopt;
  }
}

class Formatter final : public TreeConsumer {
public:
  explicit Formatter(const Source &source) : source_(source), gaps_(source, layout_) {}

  bool take(ParserRuleContext &tree, bool faulty) override {
    if (faulty)
      return true;
    const size_t rule = tree.getRuleIndex();
    const bool member = rule == Grammar::RuleLevelDef || rule == Grammar::RuleTypeDef ||
                        rule == Grammar::RuleProcDef;
    const bool isFunction =
        tree.start->getType() == Grammar::FN || tree.start->getType() == Grammar::CONST;
    Separator separator = blankLine;
    if (rule == Grammar::RuleSectionEnd)
      separator = {Layout::Newline, "", Separator::Never, 0, 2};
    else if (member && previousRule_ != rule)
      separator.blankLine = Separator::Never;
    else if (member ? rule != Grammar::RuleProcDef || (isFunction && wasFunction_)
                    : previousRule_ == rule &&
                          (rule == Grammar::RuleConstDef || rule == Grammar::RulePolicy))
      separator = newline;
    wasFunction_ = isFunction;
    previousRule_ = rule;
    layout_.add(Layout::Open, "", member ? 2 : 0);
    gaps_.separate(spanOf(&tree).begin, separator);
    write(tree);
    layout_.add(Layout::Close);
    layout_.flush(text_, source_.newline(), lineWidth);
    return true;
  }

  std::string finish() {
    gaps_.separate(source_.text().size(), newline);
    layout_.flush(text_, source_.newline(), lineWidth);
    return std::move(text_);
  }

private:
  Separator between(ParserRuleContext &tree, const Child &left, const Child &right) const {
    const size_t rule = tree.getRuleIndex();
    const Separator step{branchDepth_ > 0 ? Layout::Break : Layout::Newline, " ",
                         Separator::AsWritten};
    if (right.is(Grammar::RuleRelation))
      return {Layout::Newline, "",
              left.is(Grammar::RuleRelation) ? Separator::AsWritten : Separator::Never};
    if (right.token == Grammar::END && rule == Grammar::RuleTheoryDef)
      return {left.is(Grammar::RuleRelation) ? Layout::Newline : Layout::Break, " ",
              Separator::Never, -2, 2};
    if (rule == Grammar::RuleProcess && left.token == Grammar::SEMI)
      return step;

    if (rule == Grammar::RuleFnBody)
      return right.token == Grammar::RBRACE
                 ? Separator{Layout::Newline, "", Separator::Never, -2, 2}
                 : Separator{Layout::Newline};
    // A block stays on one line if it fits. If a whole `if` does not, each `else` starts a line.
    if (rule == Grammar::RuleBlock)
      return right.token == Grammar::RBRACE ? Separator{Layout::Break, " ", Separator::Never, -2, 2}
                                            : Separator{Layout::Break, " "};
    if (right.token == Grammar::ELSE && rule == Grammar::RuleIfElse)
      return {Layout::Break, " "};
    if (right.is(Grammar::RuleProcess) && left.token != Grammar::LPAREN)
      return {step.kind, " "};
    if (right.isBranch() || right.is(Grammar::RuleChoice) ||
        (right.token == Grammar::RBRACE &&
         (rule == Grammar::RuleCaseOf || rule == Grammar::RuleSimple)))
      return inBraces(tree, left, right);
    if (right.is(Grammar::RuleInfix) && right.tree->start->getType() == Grammar::COLON &&
        isChoiceChain(tree))
      return {Layout::Break, " "};
    if (rule == Grammar::RuleOperand && !right.is(Grammar::RuleSuffix) &&
        right.token != Grammar::COMMA && isTable(tree))
      return inTable(left, right);
    if (rule == Grammar::RuleOperand && right.token == Grammar::RBRACKET)
      return {Layout::Text, "", Separator::Never, -2};
    return inLine(rule, left, right);
  }

  /// A table that does not fit one line has a line for each row. The expression and the bracket
  /// have each indented it, and once is enough.
  static Separator inTable(const Child &left, const Child &right) {
    if (right.token == Grammar::RBRACKET)
      return {Layout::Break, "", Separator::Never, -4, 2};
    return {Layout::Break, left.token == Grammar::COMMA ? " " : "", Separator::Never, -2};
  }

  /// A choice stays on one line if it fits, and so does a case with one branch.
  static Separator inBraces(ParserRuleContext &tree, const Child &left, const Child &right) {
    const auto *cases = dynamic_cast<Grammar::CaseOfContext *>(&tree);
    const bool atEdge = left.token == Grammar::LBRACE || right.token == Grammar::RBRACE;
    const bool forks = cases && cases->branches.size() + (cases->others ? 1 : 0) > 1;
    // A comment that is all of a branch's body stays indented under it.
    const bool afterEmpty = left.isBranch() && left.tree->stop->getType() == Grammar::ARROW;
    return {forks ? Layout::Newline : Layout::Break, atEdge && !cases ? "" : " ",
            atEdge ? Separator::Never : Separator::AsWritten, 0,
            right.token == Grammar::RBRACE || afterEmpty ? 2 : 0};
  }

  /// A rule whose children are being written.
  struct OpenRule {
    ParserRuleContext *tree;
    size_t next = 0;
    std::optional<Child> left{};
  };

  static int deepensBranches(ParserRuleContext &tree) {
    return Child(&tree).isBranch() || tree.getRuleIndex() == Grammar::RuleBlock ? 1 : 0;
  }

  OpenRule enter(ParserRuleContext &tree) {
    const size_t rule = tree.getRuleIndex();
    if (const std::optional<int> indent = groupIndent(rule))
      layout_.add(rule == Grammar::RuleBlock || rule == Grammar::RuleFnBody ? Layout::OpenBody
                                                                            : Layout::Open,
                  "", *indent);
    branchDepth_ += deepensBranches(tree);
    return {&tree};
  }

  void leave(ParserRuleContext &tree) {
    branchDepth_ -= deepensBranches(tree);
    if (groupIndent(tree.getRuleIndex()))
      layout_.add(Layout::Close);
    if (tree.getRuleIndex() == Grammar::RuleRelation)
      layout_.add(Layout::Text, ";");
  }

  /// Writes what comes before a child. Bars and a theory's semicolons are partly optional, so the
  /// layout writes its own; for those it gives false.
  bool leadUpTo(const Child &child, OpenRule &parent) {
    const size_t rule = parent.tree->getRuleIndex();
    if ((child.token == Grammar::BAR &&
         (rule == Grammar::RuleCaseOf || rule == Grammar::RuleSimple)) ||
        (rule == Grammar::RuleTheoryDef && child.token == Grammar::SEMI))
      return false;
    if (child.is(Grammar::RuleHeader) && child.tree->children.empty())
      return false;
    if (parent.left)
      gaps_.separate(child.span.begin, between(*parent.tree, *parent.left, child));
    if (child.isBranch() || child.is(Grammar::RuleChoice))
      layout_.add(parent.left->token == Grammar::LBRACE ? Layout::IfBroken : Layout::Text, "| ");
    parent.left = child;
    return true;
  }

  void writeToken(const Child &child) {
    if (child.token == Grammar::LPAREN || child.token == Grammar::LBRACKET)
      layout_.add(Layout::Open, "", 2);
    gaps_.token(child.span);
    if (child.token == Grammar::RPAREN || child.token == Grammar::RBRACKET)
      layout_.add(Layout::Close);
  }

  /// Keeps its own stack, since a browser's is too small for the deepest trees.
  void write(ParserRuleContext &root) {
    std::vector<OpenRule> open = {enter(root)};
    while (!open.empty()) {
      OpenRule &rule = open.back();
      if (rule.next == rule.tree->children.size()) {
        leave(*rule.tree);
        open.pop_back();
        continue;
      }
      const Child child(rule.tree->children[rule.next++]);
      if (!leadUpTo(child, rule))
        continue;
      if (child.tree)
        open.push_back(enter(*child.tree));
      else
        writeToken(child);
    }
  }

  const Source &source_;
  Layout layout_;
  GapWriter gaps_;
  std::string text_;
  size_t previousRule_ = Grammar::RuleProgram;
  int branchDepth_ = 0;
  bool wasFunction_ = false;
};

} // namespace

std::optional<std::string> format(const Source &source, Diagnostics &diagnostics) {
  warnOfBidiControls(source, diagnostics);
  Formatter formatter(source);
  readTrees(source, diagnostics, formatter, true);
  return diagnostics.errorCount() == 0 ? std::optional(formatter.finish()) : std::nullopt;
}

} // namespace sintegrity
