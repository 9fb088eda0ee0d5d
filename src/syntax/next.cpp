// Runs the parser's ATN as it is, along all its paths at once.
#include "sintegrity/syntax/next.h"

#include "parser.h"

namespace sintegrity {
namespace {

using namespace antlr4;

class Walker {
public:
  explicit Walker(std::string_view text) : window_(""), parser_(window_, false) {
    for (TokenWindow all(text); all.LA(1) != Token::EOF; all.seek(all.index() + 1), all.slide()) {
      const Scanned token{all.LA(1), all.peek().span};
      // No definition depends on those before it.
      if (const size_t count = tokens_.size(); count > 2 && token.type == Grammar::PROVIDE)
        for (const size_t back : {2, 5})
          if (count >= back && tokens_[count - back].type == Grammar::PROC)
            position_ = count - back;
      tokens_.push_back(token);
    }
  }

  Next walk() {
    if (position_ == 0)
      follow(atn().ruleToStartState[Grammar::RuleProgram], 0);
    else
      startAnywhere();
    while (position_ < tokens_.size())
      if (!consume()) {
        startAnywhere();
        if (!consume()) {
          ++position_;
          startAnywhere();
        }
      }
    Next next;
    std::set<size_t> keywords;
    for (const auto &[edge, frame] : edges_)
      describe(*edge, frame, next, keywords);
    for (const size_t type : keywords) {
      const std::string literal(parser_.getVocabulary().getLiteralName(type));
      next.keywords.push_back(literal.substr(1, literal.size() - 2));
    }
    return next;
  }

private:
  /// A rule that is under way. The first stands for `program`.
  struct Frame {
    size_t rule = Grammar::RuleProgram;
    size_t start = 0;
    size_t caller = 0;
    const atn::ATNState *resume = nullptr;
  };

  const atn::ATN &atn() const { return parser_.getATN(); }

  /// Gathers the edges that take a token next.
  void follow(const atn::ATNState *state, size_t frame) {
    if (!visited_.emplace(state, frame).second)
      return;
    if (state == atn().ruleToStopState[state->ruleIndex]) {
      if (frame != 0)
        follow(frames_[frame].resume, frames_[frame].caller);
      return;
    }
    for (const auto &transition : state->transitions)
      if (const auto *call = dynamic_cast<const atn::RuleTransition *>(&*transition)) {
        frames_.push_back({call->target->ruleIndex, position_, frame, call->followState});
        follow(call->target, frames_.size() - 1);
      } else if (transition->isEpsilon()) {
        follow(transition->target, frame);
      } else {
        edges_.emplace_back(&*transition, frame);
      }
  }

  void startAnywhere() {
    edges_.clear();
    visited_.clear();
    for (const atn::ATNState *state : atn().states)
      if (state && state->ruleIndex == Grammar::RuleProgram)
        follow(state, 0);
  }

  bool consume() {
    const size_t type = tokens_[position_++].type;
    visited_.clear();
    for (const auto &[edge, frame] : std::exchange(edges_, {}))
      // Where the text is cut short, a token's type may lack what only the rest could tell.
      if (edge->matches(type, 0, atn().maxTokenType) ||
          (type == Grammar::DECLASSIFY && edge->matches(Grammar::RELEASE, 0, atn().maxTokenType)) ||
          (type == Grammar::COLON && edge->matches(Grammar::GRANTS, 0, atn().maxTokenType)))
        follow(edge->target, frame);
    position_ -= edges_.empty() ? 1 : 0;
    return !edges_.empty();
  }

  std::optional<Next::Role> roleOfName(const Frame &around) const {
    switch (around.rule) {
    case Grammar::RuleAtom: return Next::Variable;
    case Grammar::RuleSimple: return Next::Type;
    case Grammar::RuleHeader: return Next::Theory;
    case Grammar::RuleInstance: return Next::Process;
    case Grammar::RuleEnding:
    case Grammar::RuleCaseOf: return Next::Channel;
    case Grammar::RuleOperand:
      if (frames_[frames_[around.caller].caller].rule == Grammar::RuleDataType)
        return Next::Enum;

      if (const size_t last = tokens_[position_ - 1].type;
          last == Grammar::RECEIVE || last == Grammar::TO)
        return Next::Channel;
      return Next::Operand;
    case Grammar::RuleSpawn: return Next::Bound;

    case Grammar::RuleRelease: return Next::Enum;
    case Grammar::RuleStep:
      if (around.start == position_)
        return Next::Step;
      if (tokens_[position_ - 1].type == Grammar::COLON)
        return Next::Enum;
      return tokens_[position_ - 1].type == Grammar::CELL ? std::nullopt
                                                          : std::optional(Next::Channel);
    default: return std::nullopt;
    }
  }

  std::vector<Span> tokensOf(const Frame &frame) const {
    std::vector<Span> spans;
    for (size_t i = frame.start; i < position_; ++i)
      spans.push_back(tokens_[i].span);
    return spans;
  }

  void describe(const atn::Transition &edge, size_t id, Next &next, std::set<size_t> &keywords) {
    const Frame &frame = frames_[id];
    const Frame &around = frames_[frame.caller];
    const TokenSet types = edge.label();
    std::optional<Next::Role> role;
    if (frame.rule == Grammar::RuleName && position_ > 0 &&
        tokens_[position_ - 1].type == Grammar::IN)
      next.roles.insert(Next::Enum);
    if (frame.rule == Grammar::RuleName)
      role = roleOfName(around);
    else if (frame.rule == Grammar::RuleTag && around.rule != Grammar::RuleChoice)
      role = Next::Label;
    else if (types.contains(size_t{Grammar::LEVEL}) &&
             (frame.rule != Grammar::RuleLevelDef || frame.start < position_))
      role = Next::Level;
    else if (types.contains(size_t{Grammar::LBRACE}) && frame.rule == Grammar::RuleCaseOf)
      role = Next::Branches;
    if (frame.rule != Grammar::RuleName && frame.rule != Grammar::RuleTag)
      for (const ssize_t type : types.toList())
        if (type == Grammar::RELEASE ||
            (type != Grammar::NAME && type != Grammar::NUMBER && type != Grammar::ONE &&
             parser_.first(Grammar::RuleTag).contains(type)))
          keywords.insert(type == Grammar::RELEASE ? ssize_t{Grammar::DECLASSIFY} : type);
    if (!role)
      return;
    next.roles.insert(*role);
    bool inStep = false;
    for (; id != 0; id = frames_[id].caller) {
      const size_t rule = frames_[id].rule;
      if ((rule == Grammar::RuleStep || rule == Grammar::RuleEnding) &&
          !std::exchange(inStep, true))
        next.step = tokensOf(frames_[id]);
      if (frames_[id].caller == 0)
        next.definition = tokensOf(frames_[id]);
    }
  }

  TokenWindow window_;
  sintegrity::Parser parser_;
  std::vector<Scanned> tokens_;
  size_t position_ = 0;
  std::vector<Frame> frames_{1};
  std::set<std::pair<const atn::ATNState *, size_t>> visited_;
  std::vector<std::pair<const atn::Transition *, size_t>> edges_;
};

} // namespace

Next whatMayFollow(std::string_view text) { return Walker(text).walk(); }

} // namespace sintegrity
