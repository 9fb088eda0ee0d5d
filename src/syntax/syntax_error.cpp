#include "syntax_error.h"

#include "characters.h"
#include "habits.h"
#include "sintegrity/support/text.h"
#include "sintegrity/syntax/parse.h"

namespace sintegrity {
namespace {

using antlr4::Token;

class Explainer {
public:
  Explainer(const Source &source, TokenWindow &tokens, Parser &parser, Diagnostics &diagnostics)
      : source_(source), tokens_(tokens), parser_(parser), diagnostics_(diagnostics),
        expected_(parser.expected()), found_(tokens.peek()), previous_(tokens.peek(-1)) {}

  void explain() {
    if (reportHabit(source_, tokens_, diagnostics_))
      return;
    if (isStray())
      return reportStrayCharacter(source_, found_.span, diagnostics_);
    if (!runTogether() && !misplacedRelease() && !defaultNotLast() && !missingCell() &&
        !missingLabel() && !missingSemicolon() && !misspeltAction())
      unexpectedToken();
  }

private:
  bool expects(size_t type) const { return expected_.contains(type); }
  bool foundStarts(size_t rule) const { return parser_.first(rule).contains(found_.getType()); }

  /// Outside an expression, an operator of one character means as little as any other.
  bool isStray() const {
    const size_t type = found_.getType();
    const bool inExpression = expects(Grammar::AND) || expects(Grammar::NOT);
    const bool opensComment = type == Grammar::DIVIDE && previous_.getType() == Grammar::DIVIDE;
    return type == Grammar::STRAY || type == Grammar::WILDCARD || opensComment ||
           (type == Grammar::DOT && !expects(Grammar::DOT)) ||
           (!inExpression && type >= Grammar::NOT && type <= Grammar::REMAINDER) ||
           (type == Grammar::DIVIDE && !expects(Grammar::DIVIDE)) ||
           (!inExpression && type == Grammar::GREATER && !expects(Grammar::COMMA));
  }

  /// The longest token is not always what was meant: `stream<E>=`.
  bool runTogether() {
    const size_t type = found_.getType();
    const std::string_view text = source_.text(found_.span);
    if (type != Grammar::AT_LEAST || !expects(Grammar::GREATER))
      return false;
    const std::string apart = fmt::format("{} {}", text[0], text[1]);
    diagnostics_.report(code::syntaxError, found_.span, quote(text.substr(0, 1)), describe(found_))
        .help(fmt::format("{} is read as one token", describe(found_)))
        .propose(fmt::format("put a space after '{}'", text[0]), {found_.span, apart});
    return true;
  }

  /// The last token of a type in the step so far, or null.
  const Lexeme *earlierInStep(size_t type) const {
    for (ptrdiff_t back = -1; ptrdiff_t(tokens_.index()) + back > 0; --back) {
      const Lexeme &token = tokens_.peek(back);
      if (token.getType() == type)
        return &token;
      if (token.getType() == Grammar::SEMI || token.getType() == Grammar::LBRACE)
        break;
    }
    return nullptr;
  }

  /// `x = declassify v`, and `send declassify v to r to y`.
  bool misplacedRelease() {
    const Lexeme *word = earlierInStep(Grammar::DECLASSIFY);
    if (word != &previous_ || !foundStarts(Grammar::RuleExpr) || expects(Grammar::LOLLI))
      return false;
    const bool isNested = earlierInStep(Grammar::SEND) || earlierInStep(Grammar::RELEASE);
    diagnostics_
        .report(code::syntaxError, word->span, isNested ? "'('" : "a 'to' in this step",
                isNested ? "'declassify'" : "none")
        .help(isNested ? "inside a 'send' or a 'declassify', write '(declassify e to r)'"
                       : howToDeclassify);
    return true;
  }

  /// `n : digit = 0`
  bool missingCell() {
    if (found_.getType() != Grammar::COLON || !expects(Grammar::INCREASE) ||
        tokens_.peek(2).getType() != Grammar::EQUAL ||
        !parser_.first(Grammar::RuleName).contains(previous_.getType()))
      return false;
    diagnostics_.report(code::syntaxError, found_.span, "'='", "':'")
        .help("only a cell is declared with its enum, as in 'cell n : digit = 0'")
        .propose(fmt::format("make {} a cell", describe(previous_)),
                 {{previous_.span.begin, previous_.span.begin}, "cell "});
    return true;
  }

  /// After any branch but `_`, a `|` may come wherever the `}` may.
  bool defaultNotLast() {
    if (found_.getType() != Grammar::BAR || !expects(Grammar::RBRACE))
      return false;
    for (ptrdiff_t back = -1; tokens_.peek(back).depth >= found_.depth; --back)
      if (const Lexeme &token = tokens_.peek(back);
          token.depth == found_.depth && token.getType() == Grammar::WILDCARD) {
        diagnostics_.report(code::syntaxError, found_.span, "'}' after the branch '_'", "'|'")
            .note(token.span, "this stands for all the other tags")
            .help("'_' must be the last branch of its case: move it to the end");
        return true;
      } else if (ptrdiff_t(tokens_.index()) + back <= 0) {
        break;
      }
    return false;
  }

  /// Whether the token `back` from here is the last of a `close` or a `forward`.
  bool endsProcess(ptrdiff_t back) const {
    const auto is = [&](ptrdiff_t distance, size_t type) {
      return tokens_.peek(back - distance).getType() == type;
    };
    return parser_.first(Grammar::RuleName).contains(tokens_.peek(back).getType()) &&
           (is(1, Grammar::CLOSE) || (is(1, Grammar::TO) && is(3, Grammar::FORWARD)));
  }

  /// Whether the name that was found starts `x =`, `x +=` or `x[i] =`.
  bool startsAssignment() const {
    ptrdiff_t at = 1;
    const auto type = [&] { return tokens_.peek(at).getType(); };
    while (type() == Grammar::LBRACKET) {
      while (tokens_.peek(at).depth > found_.depth && type() != Grammar::SEMI &&
             type() != Token::EOF)
        ++at;
      ++at;
    }
    return type() == Grammar::EQUAL || type() == Grammar::INCREASE || type() == Grammar::DECREASE;
  }

  bool missingSemicolon() {
    const bool inTheory =
        expects(Grammar::SEMI) && expects(Grammar::BELOW) && !expects(Grammar::AND);
    const bool plausible = found_.getType() != Grammar::NAME || inTheory || startsAssignment();
    if (!expects(Grammar::SEMI) || !plausible || endsProcess(-1) ||
        !foundStarts(inTheory ? Grammar::RuleRelation : Grammar::RuleProcess))
      return false;
    const Span gap{previous_.span.end, previous_.span.end};
    diagnostics_.report(code::missingSemicolon, gap, inTheory ? "relation" : "action")
        .note(found_.span, "the next one starts here")
        .propose("insert ';'", {gap, ";"});
    return true;
  }

  /// A `select` that lacks its label takes the next line's keyword for one.
  bool missingLabel() {
    const Span channel = tokens_.peek(-2).span;
    if (!expects(Grammar::SEMI) || tokens_.peek(-3).getType() != Grammar::SELECT ||
        parser_.first(Grammar::RuleName).contains(previous_.getType()) ||
        source_.lineOf(channel.end) == source_.lineOf(previous_.span.begin))
      return false;
    diagnostics_.report(code::syntaxError, {channel.end, channel.end}, "a tag",
                        describe(previous_));
    return true;
  }

  /// `selct x a` parses as the start of `selct = receive ...`.
  bool misspeltAction() {
    if (!expects(Grammar::INCREASE) || previous_.getType() != Grammar::NAME ||
        !foundStarts(Grammar::RuleName))
      return false;
    diagnostics_.report(code::syntaxError, previous_.span, "an action", describe(previous_))
        .help("the steps are 'x = e', select, case, send, receive, wait, close, forward, "
              "instantiate, regrade, if, for, loop, while, break and stop")
        .respell(nearestKeywords(previous_, parser_.first(Grammar::RuleProcess)));
    return true;
  }

  void unexpectedToken() {
    // What is missing at the end of a line is missing there, not where the text goes on.
    const bool atEnd = found_.getType() == Token::EOF ||
                       (expects(Grammar::SEMI) && !expects(Grammar::PROC) &&
                        source_.lineOf(previous_.span.end) < source_.lineOf(found_.span.begin));
    Diagnostic &error = diagnostics_.report(
        code::syntaxError, atEnd ? Span{previous_.span.end, previous_.span.end} : found_.span,
        describeExpected(), describe(found_));
    error.help(advice());
    if (found_.getType() == Grammar::NAME)
      error.respell(nearestKeywords(found_, expected_));
  }

  /// For the habits of other languages.
  std::string_view adviceOnValues() const {
    const size_t found = found_.getType();
    if (found == Grammar::RECEIVE && expects(Grammar::SELECT))
      return "a receive names what arrives: 'y = receive x'";
    if (found == Grammar::EQUAL && expects(Grammar::SAME))
      return "a comparison is written '=='";

    if (found == Grammar::COLON && expects(Grammar::LBRACE) && expects(Grammar::AND))
      return "a block stands between braces, as in 'if a > 0 { ... }'";
    if (expects(Grammar::INCREASE) && (found == Grammar::PLUS || found == Grammar::MINUS))
      return "a name gets a new value with '=', '+=' or '-=', as in 'n += 1'";
    if (expects(Grammar::COLON) && tokens_.peek(-2).getType() == Grammar::CELL)
      return "a cell names the enum of its values, as in 'cell n : digit'";
    return "";
  }

  std::string advice() const {
    const size_t found = found_.getType();
    const bool reserved = foundStarts(Grammar::RuleTag) && !foundStarts(Grammar::RuleName);
    if (const std::string_view onValues = adviceOnValues(); !onValues.empty())
      return std::string(onValues);
    if (found == Grammar::NUMBER && expects(Grammar::NAME) && !expects(Grammar::NUMBER))
      return "a name starts with a letter or '_'";
    if (found == Grammar::RBRACE && previous_.getType() == Grammar::LBRACE)
      return "a choice or a case needs at least one tag";
    if (foundStarts(Grammar::RuleProcess) &&
        endsProcess(previous_.getType() == Grammar::SEMI ? -2 : -1))
      return "'close' and 'forward' end a process, so no step follows them";
    if (expects(Grammar::SECRECY) && !expects(Grammar::NAME))
      return "a program has these parts: 'secrecy', any theories, 'stype signature', "
             "'proc signature' and 'exec'";
    if (expects(Grammar::EXEC) && !expects(Grammar::NAME))
      return "a program ends by naming the process to run, as in 'exec Main'";
    if (found == Grammar::NAME && expects(Grammar::LEVEL))
      return "a level starts with '#'";
    if (reserved && expects(Grammar::NAME))
      return fmt::format("{} is a reserved word, so it cannot be a name", describe(found_));
    return "";
  }

  std::string describe(const Lexeme &token) const {
    return token.getType() == Token::EOF ? "the end of the file"
                                         : quote(clip(source_.text(token.span), 40));
  }

  std::string spelling(size_t type) const {
    switch (type) {
    case Grammar::JOIN: return "'|_|'";
    case Grammar::BELOW: return "'<='";
    case Grammar::TENSOR: return "'*'";
    case Grammar::LOLLI: return "'-o'";
    case Grammar::ARROW: return "'->'";
    case Grammar::RELEASE: return "'declassify'";
    case Grammar::GRANTS: return "':'";
    case Grammar::LEVEL: return "a level";
    case Grammar::NUMBER: return "a number";
    default: return std::string(parser_.getVocabulary().getLiteralName(type));
    }
  }

  std::string describeExpected() const {
    constexpr std::array<std::pair<size_t, std::string_view>, 11> phrases = {{
        {Grammar::RuleTag, "a tag"},
        {Grammar::RuleProcess, "an action"},
        {Grammar::RuleStep, "an action"},
        {Grammar::RuleExpr, "a name or an expression"},
        {Grammar::RuleInfix, "an operator"},
        {Grammar::RuleType, "a type"},
        {Grammar::RuleTerm, "a level or variable"},
        {Grammar::RuleName, "a name"},
        {Grammar::RuleNumber, "a number"},
        {Grammar::RuleStypeKeyword, "'stype'"},
        {Grammar::RuleExecDef, "'exec'"},
    }};
    std::vector<std::string> words;
    TokenSet rest = expected_;
    // What would make a name a call, an index or an update is rarely what was left out.
    if (expects(Grammar::INCREASE) || expects(Grammar::AND))
      for (const size_t type :
           {Grammar::INCREASE, Grammar::DECREASE, Grammar::LBRACKET, Grammar::LPAREN, Grammar::DOT})
        rest.remove(type);
    // Nor is the index of a family, the level of a message, or a constant.
    if ((!expects(Grammar::LPAREN) || !expects(Grammar::NAME)) && rest.size() > 1)
      rest.remove(size_t{Grammar::LBRACKET});
    if (!expects(Grammar::NAME))
      rest.remove(size_t{Grammar::CONST});
    for (const auto &[rule, phrase] : phrases)
      if (parser_.first(rule).subtract(rest).isEmpty()) {
        rest = rest.subtract(parser_.first(rule));
        words.emplace_back(phrase);
      }
    for (const ssize_t type : rest.toList())
      words.push_back(spelling(type));
    return words.empty() ? "the end of the file" : prose(words, "or");
  }

  std::vector<std::string> nearestKeywords(const Lexeme &token, const TokenSet &candidates) const {
    Speller speller(source_.text(token.span));
    for (const ssize_t type : candidates.toList()) {
      const std::string literal(parser_.getVocabulary().getLiteralName(type));
      if (!literal.empty() && parser_.first(Grammar::RuleTag).contains(type))
        speller.consider(literal.substr(1, literal.size() - 2));
    }
    return speller.nearest();
  }

  const Source &source_;
  TokenWindow &tokens_;
  Parser &parser_;
  Diagnostics &diagnostics_;
  TokenSet expected_;
  const Lexeme &found_;
  const Lexeme &previous_;
};

} // namespace

void reportSyntaxError(const Source &source, TokenWindow &tokens, Parser &parser,
                       Diagnostics &diagnostics) {
  Explainer(source, tokens, parser, diagnostics).explain();
}

} // namespace sintegrity
