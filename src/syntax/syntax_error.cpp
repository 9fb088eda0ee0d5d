#include "syntax_error.h"

#include "characters.h"
#include "sintegrity/support/text.h"

namespace sintegrity {
namespace {

using antlr4::Token;

class Explainer {
public:
  Explainer(const Source &source, TokenWindow &tokens, Parser &parser, Diagnostics &diagnostics)
      : source_(source), tokens_(tokens), parser_(parser), diagnostics_(diagnostics),
        expected_(parser.expected()), found_(tokens.peek()), previous_(tokens.peek(-1)) {}

  void explain() {
    if (found_.getType() == Grammar::STRAY || found_.getType() == Grammar::WILDCARD)
      return reportStrayCharacter(source_, found_.span, diagnostics_);
    if (!missingLabel() && !missingSemicolon() && !misspeltAction())
      unexpectedToken();
  }

private:
  bool expects(size_t type) const { return expected_.contains(type); }
  bool foundStarts(size_t rule) const { return parser_.first(rule).contains(found_.getType()); }

  /// Whether the token `back` from here is the last of a `close` or a `forward`.
  bool endsProcess(ptrdiff_t back) const {
    const auto is = [&](ptrdiff_t distance, size_t type) {
      return tokens_.peek(back - distance).getType() == type;
    };
    return parser_.first(Grammar::RuleName).contains(tokens_.peek(back).getType()) &&
           (is(1, Grammar::CLOSE) || (is(1, Grammar::TO) && is(3, Grammar::FORWARD)));
  }

  bool missingSemicolon() {
    const bool inTheory = expects(Grammar::SEMI) && expects(Grammar::BELOW);
    const bool plausible = found_.getType() != Grammar::NAME || inTheory ||
                           tokens_.peek(1).getType() == Grammar::EQUAL;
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
    diagnostics_.report(code::syntaxError, {channel.end, channel.end}, "a label",
                        describe(previous_));
    return true;
  }

  /// `selct x a` parses as the start of `selct = receive ...`.
  bool misspeltAction() {
    if (expected_.size() != 1 || !expects(Grammar::EQUAL) || previous_.getType() != Grammar::NAME ||
        !foundStarts(Grammar::RuleName))
      return false;
    diagnostics_.report(code::syntaxError, previous_.span, "an action", describe(previous_))
        .help("the actions are select, case, send, receive, wait, close, forward, instantiate and "
              "regrade")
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

  std::string advice() const {
    const size_t found = found_.getType();
    const bool reserved = foundStarts(Grammar::RuleTag) && !foundStarts(Grammar::RuleName);
    if (found == Grammar::RECEIVE && expects(Grammar::SELECT))
      return "a receive names what arrives: 'y = receive x'";
    if (found == Grammar::RBRACE && previous_.getType() == Grammar::LBRACE)
      return "a choice or a case needs at least one label";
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
    case Grammar::LEVEL: return "a level";
    default: return std::string(parser_.getVocabulary().getLiteralName(type));
    }
  }

  std::string describeExpected() const {
    constexpr std::array<std::pair<size_t, std::string_view>, 8> phrases = {{
        {Grammar::RuleTag, "a label"},
        {Grammar::RuleProcess, "an action"},
        {Grammar::RuleStep, "an action"},
        {Grammar::RuleType, "a type"},
        {Grammar::RuleTerm, "a level or variable"},
        {Grammar::RuleName, "a name"},
        {Grammar::RuleStypeKeyword, "'stype'"},
        {Grammar::RuleExecDef, "'exec'"},
    }};
    std::vector<std::string> words;
    TokenSet rest = expected_;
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
