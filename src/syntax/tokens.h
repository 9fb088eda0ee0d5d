#pragma once

#include "SintParser.h"
#include "scanner.h"

#include <deque>
#include <functional>
#include <vector>

namespace sintegrity {

using Grammar = grammar::SintParser;

/// A token that is only a type and a span: a quarter of the runtime's, and not on the heap.
struct Lexeme final : antlr4::Token {
  Lexeme(Scanned token, int depth)
      : span(token.span), type(static_cast<int>(token.type)), depth(depth) {}

  size_t getType() const override { return type; }
  size_t getStartIndex() const override { return span.begin; }
  size_t getStopIndex() const override { return span.end - 1; }
  // The parser's own messages would use these, and we show none of those.
  std::string getText() const override { return {}; }
  std::string toString() const override { return {}; }
  size_t getLine() const override { return 0; }
  size_t getCharPositionInLine() const override { return 0; }
  size_t getChannel() const override { return DEFAULT_CHANNEL; }
  size_t getTokenIndex() const override { return 0; }
  antlr4::TokenSource *getTokenSource() const override { return nullptr; }
  antlr4::CharStream *getInputStream() const override { return nullptr; }

  Span span;
  int type;
  /// Brackets opened minus brackets closed, up to and including this token.
  int depth;
};

inline Span spanOf(const antlr4::Token *token) { return static_cast<const Lexeme *>(token)->span; }

inline Span spanOf(const antlr4::ParserRuleContext *tree) {
  const Span first = spanOf(tree->start);
  return {first.begin, std::max(first.begin, spanOf(tree->stop).end)};
}

/// Whether a tree is there, with no syntax error in it.
inline bool whole(const antlr4::ParserRuleContext *tree) { return tree && !tree->exception; }

/// Thrown through the parser, before it recurses past the limit.
struct NestedTooDeeply {
  Span bracket;
};

/// The tokens of the definition being parsed. Those before it are let go.
class TokenWindow final : public antlr4::TokenStream {
public:
  explicit TokenWindow(std::string_view text);

  /// The token `distance` after the current one, or before it, as far as the window reaches.
  Lexeme &peek(ptrdiff_t distance = 0);
  /// Forgets all but the token before the current one, and measures nesting from here.
  void slide();
  /// After a syntax error: while frozen, the current token is one that no rule matches. So each
  /// open rule of the parser returns at once, and leaves the part of its tree that it has built.
  void freeze(bool frozen);
  bool frozen() const { return current_ == &nothing_; }
  /// At an `allow`: marks the first `:` that belongs to no `?` and lies in no bracket.
  void markGrants();
  /// Outside a type, `-o` is a minus and the start of a name. If not set, all counts as a type.
  std::function<bool()> isInType;
  const Scanner &scanner() const { return scanner_; }

  antlr4::Token *LT(ssize_t k) override { return k == 1 ? current_ : &peek(k > 0 ? k - 1 : k); }
  size_t LA(ssize_t k) override { return k == 1 ? current_->getType() : LT(k)->getType(); }
  void consume() override;
  size_t index() override { return position_; }
  void seek(size_t index) override;
  size_t size() override { return size_; }
  antlr4::Token *get(size_t index) const override { return &window_[index]; }
  ssize_t mark() override { return 0; }
  void release(ssize_t /*marker*/) override {}
  antlr4::TokenSource *getTokenSource() const override { return nullptr; }
  std::string getSourceName() const override { return {}; }
  std::string getText() override { return {}; }
  std::string getText(const antlr4::misc::Interval & /*interval*/) override { return {}; }
  std::string getText(antlr4::RuleContext * /*tree*/) override { return {}; }
  std::string getText(antlr4::Token * /*first*/, antlr4::Token * /*last*/) override { return {}; }

private:
  void fetch();
  bool startsRelease(int depth);

  Scanner scanner_;
  mutable std::deque<Lexeme> window_;
  /// `window_.size()`, which a deque would compute with a division each time.
  size_t size_ = 1;
  size_t position_ = 1;
  Lexeme *current_ = nullptr;
  Lexeme nothing_{{antlr4::Token::INVALID_TYPE, {}}, 0};
  int baseDepth_ = 0;
  int openSquares_ = 0;
  /// The depth of each `send`, `forward` and `declassify` whose `to` is still to come.
  std::vector<int> awaitingTo_;
  /// Before this offset, no `to` comes at this depth.
  std::pair<uint32_t, int> lacksTo_;
};

} // namespace sintegrity
