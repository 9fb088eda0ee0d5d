#include "scanner.h"

#include "SintLexer.h"
#include "sintegrity/support/unicode.h"
#include "sintegrity/syntax/parse.h"

namespace sintegrity {
namespace {

using namespace antlr4;

constexpr size_t mostUnicodeEdges = 4096;

/// A state of the lexer's DFA, with its edges on ASCII in an array. The runtime hashes each.
struct DfaState {
  std::array<DfaState *, 128> onAscii{};
  /// The first other characters that it has met. There are too many to keep all.
  std::unordered_map<char32_t, DfaState *> onUnicode;
  /// Characters that satisfy the same transitions share an edge, so each is simulated once.
  std::map<std::vector<bool>, DfaState *> onClass;
  std::vector<const atn::Transition *> transitions;
  dfa::DFAState *original = nullptr;

  bool accepts = false;
  size_t type = 0;
  bool skips = false;
  bool popsMode = false;
  std::optional<uint8_t> pushesMode;
};

/// The lexer's DFA, which ANTLR's simulator builds from the grammar as edges are first needed.
class Automaton : atn::LexerATNSimulator {
public:
  /// Never destroyed, as a static destructor of the library's user may still check a text.
  static Automaton &instance() {
    static Automaton &automaton = *new Automaton(*new grammar::SintLexer(new ANTLRInputStream),
                                                 *new atn::PredictionContextCache);
    return automaton;
  }

  DfaState *start(size_t mode) const { return starts_[mode]; }

  /// The state after `code`, or `dead()`.
  DfaState *follow(DfaState &from, char32_t code, size_t mode) {
    if (const auto known = from.onUnicode.find(code); known != from.onUnicode.end())
      return known->second;
    std::vector<bool> satisfied;
    for (const atn::Transition *transition : from.transitions)
      satisfied.push_back(transition->matches(code, Lexer::MIN_CHAR_VALUE, Lexer::MAX_CHAR_VALUE));
    DfaState *&target = from.onClass[satisfied];
    if (!target) {
      _mode = mode;
      target = stateOf(computeTargetState(_recog->getInputStream(), from.original, code));
    }
    if (code < from.onAscii.size())
      from.onAscii[code] = target;
    else if (from.onUnicode.size() < mostUnicodeEdges)
      from.onUnicode[code] = target;
    return target;
  }

  const DfaState *dead() const { return &dead_; }

private:
  Automaton(Lexer &lexer, atn::PredictionContextCache &cache)
      : LexerATNSimulator(&lexer, lexer.getATN(),
                          lexer.getInterpreter<LexerATNSimulator>()->_decisionToDFA, cache) {
    for (_mode = 0; _mode < atn.modeToStartState.size(); ++_mode)
      starts_.push_back(stateOf(LexerATNSimulator::addDFAState(
          LexerATNSimulator::computeStartState(lexer.getInputStream(), atn.modeToStartState[_mode])
              .release())));
  }

  DfaState *stateOf(dfa::DFAState *original) {
    if (original == ERROR.get())
      return &dead_;
    DfaState &state = states_[original];
    if (state.original)
      return &state;
    // An earlier try may have run out of memory half-way.
    state = {};
    for (const auto &config : original->configs->configs)
      for (const auto &transition : config->state->transitions)
        state.transitions.push_back(&*transition);
    state.accepts = original->isAcceptState;
    state.type = original->prediction;
    if (original->lexerActionExecutor)
      for (const auto &action : original->lexerActionExecutor->getLexerActions()) {
        state.skips |= action->getActionType() == atn::LexerActionType::SKIP;
        state.popsMode |= action->getActionType() == atn::LexerActionType::POP_MODE;
        if (const auto *push = dynamic_cast<const atn::LexerPushModeAction *>(action.get()))
          state.pushesMode = push->getMode();
      }
    state.original = original;
    return &state;
  }

  std::unordered_map<dfa::DFAState *, DfaState> states_;
  std::vector<DfaState *> starts_;
  DfaState dead_;
};

/// Moves `offset` past the longest token. The grammar has one for every character.
const DfaState &longestMatch(Automaton &automaton, std::string_view text, uint32_t &offset,
                             size_t mode) {
  DfaState *state = automaton.start(mode);
  const DfaState *accepted = state;
  for (uint32_t i = offset; i < text.size() && state != automaton.dead();) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if (byte < state->onAscii.size() && state->onAscii[byte]) {
      state = state->onAscii[byte];
      ++i;
    } else {
      const Character character = firstCharacter(text.substr(i));
      state = automaton.follow(*state, character.code, mode);
      i += character.size;
    }
    if (state->accepts) {
      accepted = state;
      offset = i;
    }
  }
  return *accepted;
}

/// The type of the one token that `text` is, or 0.
size_t soleTokenType(std::string_view text) {
  const Scanned token = Scanner(text).next();
  return token.span == Span{0, static_cast<uint32_t>(text.size())} ? token.type : 0;
}

} // namespace

Scanned Scanner::next() {
  Automaton &automaton = Automaton::instance();
  while (offset_ < text_.size()) {
    const uint32_t begin = offset_;
    const DfaState &token = longestMatch(automaton, text_, offset_, modes_.back());
    if (!token.skips)
      return {token.type, {begin, offset_}};
    if (token.pushesMode) {
      if (modes_.size() == 1)
        commentOpener_ = {begin, offset_};
      modes_.push_back(*token.pushesMode);
    } else if (token.popsMode) {
      modes_.pop_back();
      if (comments_ && modes_.size() == 1)
        comments_->push_back({commentOpener_.begin, offset_});
    }
  }
  return {Token::EOF, {offset_, offset_}};
}

std::optional<Span> Scanner::unclosedComment() const {
  return modes_.size() > 1 ? std::optional(commentOpener_) : std::nullopt;
}

Tokenized tokenize(std::string_view text) {
  Tokenized result;
  Scanner scanner(text, &result.comments);
  for (Scanned token = scanner.next(); token.type != Token::EOF; token = scanner.next())
    result.tokens.push_back(token.span);
  return result;
}

bool isName(std::string_view text) {
  using L = grammar::SintLexer;
  const size_t type = soleTokenType(text);
  // The keywords that are not reserved stand together in the grammar.
  return type == L::NAME || (type >= L::TYPE && type <= L::DECLASSIFY);
}

bool isLevel(std::string_view text) { return soleTokenType(text) == grammar::SintLexer::LEVEL; }

} // namespace sintegrity
