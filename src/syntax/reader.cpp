#include "reader.h"

#include "syntax_error.h"

namespace sintegrity {
namespace {

using antlr4::ParserRuleContext;
using antlr4::Token;

struct Part {
  size_t rule;
  ParserRuleContext *(*parse)(Grammar &);
  bool repeats;
};

template <auto rule> ParserRuleContext *call(Grammar &parser) { return (parser.*rule)(); }

/// The parts of the rule `program`, in its order.
enum Stage : size_t {
  Constants,
  LatticeHead,
  Levels,
  LatticeEnd,
  Theories,
  TypesHead,
  Types,
  TypesEnd,
  ProcsHead,
  Procs,
  ProcsEnd,
  Exec,
  Policies,
  Finish
};

constexpr std::array<Part, Finish> parts = {{
    {Grammar::RuleConstDef, call<&Grammar::constDef>, true},
    {Grammar::RuleLatticeHead, call<&Grammar::latticeHead>, false},
    {Grammar::RuleLevelDef, call<&Grammar::levelDef>, true},
    {Grammar::RuleSectionEnd, call<&Grammar::sectionEnd>, false},
    {Grammar::RuleTheoryDef, call<&Grammar::theoryDef>, true},
    {Grammar::RuleTypesHead, call<&Grammar::typesHead>, false},
    {Grammar::RuleTypeDef, call<&Grammar::typeDef>, true},
    {Grammar::RuleSectionEnd, call<&Grammar::sectionEnd>, false},
    {Grammar::RuleProcsHead, call<&Grammar::procsHead>, false},
    {Grammar::RuleProcDef, call<&Grammar::procDef>, true},
    {Grammar::RuleSectionEnd, call<&Grammar::sectionEnd>, false},
    {Grammar::RuleExecDef, call<&Grammar::execDef>, false},
    {Grammar::RulePolicy, call<&Grammar::policy>, true},
}};

class Reader {
public:
  Reader(const Source &source, Diagnostics &diagnostics, TreeConsumer &consumer, bool terminals)
      : source_(source), diagnostics_(diagnostics), consumer_(consumer), tokens_(source.text()),
        parser_(tokens_, terminals) {}

  bool read() {
    try {
      while (!stopped_ && !finished_)
        readPart();
    } catch (const NestedTooDeeply &error) {
      diagnostics_.report(code::limitExceeded, error.bracket,
                          fmt::format("{} nested brackets", limits::nesting));
      return false;
    }
    const std::optional<Span> opener = tokens_.scanner().unclosedComment();
    if (opener && !stopped_)
      diagnostics_.report(code::unclosedComment, *opener)
          .help("comments nest, so each '(*' needs its own '*)'; '(*)' opens one too");
    return !stopped_ && !opener;
  }

private:
  size_t type(ptrdiff_t ahead = 0) { return tokens_.peek(ahead).getType(); }
  bool starts(size_t rule, ptrdiff_t ahead = 0) {
    return parser_.first(rule).contains(type(ahead));
  }

  void readPart() {
    tokens_.slide();
    if (outOfOrder_)
      step_ = landmark().value_or(Stage(step_));
    for (; step_ < Finish && parts[step_].repeats && !starts(parts[step_].rule); ++step_)
      parser_.considered(parts[step_].rule);
    if (step_ == Finish && type() == Token::EOF) {
      finished_ = true;
    } else if (step_ < Finish && starts(parts[step_].rule)) {
      readDefinition(parts[step_]);
    } else {
      if (step_ < Finish)
        parser_.considered(parts[step_].rule);
      report();
      consumer_.doubt(tokens_.peek(0).span);
      consumer_.doubt(tokens_.peek(1).span);
      recover();
    }
  }

  void readDefinition(const Part &part) {
    if (type() == Grammar::ALLOW)
      tokens_.markGrants();
    ParserRuleContext &tree = *part.parse(parser_);
    const bool faulty = tree.exception || trailsOff(part);
    if (faulty) {
      report();
      // The token that the error swallowed last may be the keyword of the next definition.
      tokens_.seek(std::max<size_t>(tokens_.index() - 1, 2));
    }
    stopped_ |= !consumer_.take(tree, faulty);
    parser_.forget();
    step_ += part.repeats ? 0 : 1;
    if (faulty)
      recover();
  }

  /// Whether what follows a whole definition is the rest of it, gone wrong. Two names in a row are
  /// rather the next definition, with its keyword misspelt.
  bool trailsOff(const Part &part) {
    if (part.rule != Grammar::RuleTypeDef && part.rule != Grammar::RuleProcDef)
      return false;
    if (starts(part.rule) || starts(Grammar::RuleSectionEnd) || landmark() ||
        type() == Token::EOF || (type() == Grammar::NAME && type(1) == Grammar::NAME))
      return false;
    parser_.considered(part.rule);
    parser_.considered(Grammar::RuleSectionEnd);
    return true;
  }

  void report() {
    const Span found = tokens_.peek().span;
    const bool swallowed = type() == Token::EOF && tokens_.scanner().unclosedComment();
    if (std::exchange(lastError_, found.begin) == found.begin || swallowed)
      return;
    if (const size_t nul = source_.text().find('\0'); nul != std::string_view::npos) {
      diagnostics_.report(code::binaryFile, {uint32_t(nul), uint32_t(nul + 1)})
          .help("programs are text, in UTF-8 or UTF-16");
      stopped_ = true;
      return;
    }
    reportSyntaxError(source_, tokens_, parser_, diagnostics_);
    stopped_ = diagnostics_.full();
  }

  /// Skips to the next definition or section.
  void recover() {
    for (; !stopped_ && type() != Token::EOF; tokens_.seek(tokens_.index() + 1), tokens_.slide()) {
      if (const std::optional<Stage> step = landmark()) {
        // After a section out of its place, what follows is out of place too, and no new mistake.
        outOfOrder_ |= *step + 1 < step_;
        step_ = *step;
        return;
      }
      if (type() == Grammar::LEVEL && step_ <= Theories)
        consumer_.doubt(tokens_.peek().span);
    }
    finished_ = true;
  }

  /// The part that plainly starts here. A reserved word alone may be a label.
  std::optional<Stage> landmark() {
    const bool named = starts(Grammar::RuleName, 1);
    if (starts(Grammar::RuleLatticeHead) && type(1) == Grammar::LEVEL)
      return LatticeHead;
    if (starts(Grammar::RuleLevelDef) && type(1) == Grammar::LESS && type(2) == Grammar::LPAREN)
      return Levels;
    if (starts(Grammar::RuleTheoryDef) && named)
      return Theories;
    if (starts(Grammar::RuleStypeKeyword) && type(1) == Grammar::SIGNATURE)
      return TypesHead;
    if (type() == Grammar::CONST)
      return !named || type(2) != Grammar::EQUAL ? std::nullopt
             : step_ <= LatticeHead              ? std::optional(Constants)
             : step_ == Types || step_ == Procs  ? std::optional(Stage(step_))
                                                 : std::nullopt;
    if (type() == Grammar::ALLOW && type(1) == Grammar::LEVEL)
      return Policies;
    // `type x = receive y` is rather a step that has lost its `;`.
    if (starts(Grammar::RuleTypeDef) && named &&
        (type(2) == Grammar::LESS || (type(2) == Grammar::EQUAL && type(3) != Grammar::RECEIVE)))
      return Types;
    if (type() == Grammar::FN)
      return named && type(2) == Grammar::LPAREN ? std::optional(Procs) : std::nullopt;
    if (starts(Grammar::RuleProcDef) && (named || type(1) == Grammar::SIGNATURE))
      return named ? Procs : ProcsHead;
    if (starts(Grammar::RuleExecDef) && named &&
        (type(2) == Grammar::LBRACKET || type(2) == Token::EOF || starts(Grammar::RulePolicy, 2)))
      return Exec;
    return std::nullopt;
  }

  const Source &source_;
  Diagnostics &diagnostics_;
  TreeConsumer &consumer_;
  TokenWindow tokens_;
  Parser parser_;
  size_t step_ = Constants;
  std::optional<uint32_t> lastError_;
  bool outOfOrder_ = false;
  bool finished_ = false;
  bool stopped_ = false;
};

} // namespace

bool readTrees(const Source &source, Diagnostics &diagnostics, TreeConsumer &consumer,
               bool terminals) {
  return Reader(source, diagnostics, consumer, terminals).read();
}

} // namespace sintegrity
