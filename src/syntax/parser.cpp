#include "parser.h"

namespace sintegrity {

using namespace antlr4;

/// Repairs nothing. At an error it freezes the tokens, and marks each unfinished tree.
class Parser::Strategy final : public ANTLRErrorStrategy {
public:
  explicit Strategy(sintegrity::Parser &parser) : parser_(parser) {}

  void sync(antlr4::Parser * /*parser*/) override { parser_.consideredState(parser_.getState()); }
  Token *recoverInline(antlr4::Parser *parser) override { throw InputMismatchException(parser); }

  void reportError(antlr4::Parser *parser, const RecognitionException & /*error*/) override {
    sync(parser);
    parser_.tokens_.freeze(true);
    for (ParserRuleContext *tree = parser->getContext(); whole(tree);
         tree = static_cast<ParserRuleContext *>(tree->parent))
      tree->exception = std::current_exception();
  }

  void recover(antlr4::Parser * /*parser*/, std::exception_ptr /*error*/) override {}
  void reset(antlr4::Parser * /*parser*/) override {}
  void reportMatch(antlr4::Parser * /*parser*/) override {}
  bool inErrorRecoveryMode(antlr4::Parser * /*parser*/) override { return false; }

private:
  sintegrity::Parser &parser_;
};

/// SLL prediction, which is exact for this grammar.
class Parser::Predictor final : public atn::ParserATNSimulator {
public:
  Predictor(sintegrity::Parser &parser, ParserATNSimulator &generated)
      : ParserATNSimulator(&parser, generated.atn, generated.decisionToDFA,
                           generated.getSharedContextCache()),
        tokens_(parser.tokens_) {
    setPredictionMode(atn::PredictionMode::SLL);
  }

  size_t adaptivePredict(TokenStream *input, size_t decision, ParserRuleContext *tree) override {
    if (tokens_.frozen())
      throw NoViableAltException(parser);
    // The end of a nested array type may be far off, and no range starts with a bracket.
    if (const size_t type = tokens_.LA(1); (type == Grammar::LBRACKET || type == Grammar::LBRACE) &&
                                           tree->getRuleIndex() == Grammar::RuleDataType &&
                                           tree->start == tokens_.LT(1))
      return type == Grammar::LBRACKET ? 1 : 2;
    if (const size_t known = cached(decision))
      return known;
    try {
      return ParserATNSimulator::adaptivePredict(input, decision, tree);
    } catch (const NoViableAltException &error) {
      // The alternative that got furthest fails on the very token that is wrong.
      return error.getDeadEndConfigs()->getAlts().nextSetBit(0);
    }
  }

private:
  /// Walks the DFA that earlier predictions built, without the runtime's locks. 0 if it ends.
  size_t cached(size_t decision) const {
    const dfa::DFAState *state = decisionToDFA[decision].s0;
    for (ptrdiff_t ahead = 0; state && state != ERROR.get(); ++ahead) {
      if (state->isAcceptState)
        return state->prediction;
      const auto edge = state->edges.find(tokens_.peek(ahead).getType());
      state = edge == state->edges.end() ? nullptr : edge->second;
    }
    return 0;
  }

  TokenWindow &tokens_;
};

Parser::Parser(TokenWindow &tokens, bool terminals) : Grammar(&tokens), tokens_(tokens) {
  setBuildParseTree(terminals);
  removeErrorListeners();
  tokens.isInType = [this] {
    const ParserRuleContext *tree = getContext();
    while (tree && tree->getRuleIndex() != RuleType && tree->getRuleIndex() != RuleExpr)
      tree = static_cast<ParserRuleContext *>(tree->parent);
    return tree && tree->getRuleIndex() == RuleType;
  };
  setErrorHandler(std::make_shared<Strategy>(*this));
  setInterpreter(new Predictor(*this, *getInterpreter<atn::ParserATNSimulator>()));
}

const TokenSet &Parser::first(size_t rule) const {
  return getATN().nextTokens(getATN().ruleToStartState[rule]);
}

void Parser::consideredState(size_t state) {
  if (tokens_.frozen())
    return;
  const uint32_t offset = spanOf(tokens_.LT(1)).begin;
  if (std::exchange(consideredAt_, offset) != offset)
    consideredStates_.clear();
  consideredStates_.push_back(state);
}

void Parser::considered(size_t rule) {
  consideredState(getATN().ruleToStartState[rule]->stateNumber);
}

TokenSet Parser::expected() {
  TokenSet tokens;
  if (consideredAt_ == tokens_.peek().span.begin)
    for (const size_t state : consideredStates_)
      tokens.addAll(getATN().nextTokens(getATN().states[state]));
  tokens.remove(Token::EPSILON);
  return tokens;
}

void Parser::forget() {
  getTreeTracker().reset();
  tokens_.freeze(false);
}

} // namespace sintegrity
