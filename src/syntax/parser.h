#pragma once

#include "tokens.h"

namespace sintegrity {

using TokenSet = antlr4::misc::IntervalSet;

/// The generated parser, set up to read one definition at a time and to stop at its first error.
class Parser final : public Grammar {
public:
  /// Without `terminals`, a tree has only the children that the grammar labels.
  Parser(TokenWindow &tokens, bool terminals);

  /// The tokens that can start a rule.
  const TokenSet &first(size_t rule) const;
  /// Notes that `rule` could have started at the current token.
  void considered(size_t rule);
  /// All that could have stood at the current token.
  TokenSet expected();
  /// Frees the trees so far, and undoes the effect of an error.
  void forget();

private:
  class Strategy;
  class Predictor;
  void consideredState(size_t state);

  TokenWindow &tokens_;
  std::vector<size_t> consideredStates_;
  uint32_t consideredAt_ = 0;
};

} // namespace sintegrity
