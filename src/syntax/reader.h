#pragma once

#include "sintegrity/support/diagnostics.h"
#include "tokens.h"

namespace sintegrity {

/// Takes the trees of a text, one part of the rule `program` at a time.
class TreeConsumer {
public:
  virtual ~TreeConsumer() = default;
  /// The tree lives only for this call. If `faulty`, it may be partial. False stops the reading.
  virtual bool take(antlr4::ParserRuleContext &tree, bool faulty) = 0;
  /// A name that skipped text may define.
  virtual void doubt(Span /*name*/) {}
};

/// Parses a text, going on after a syntax error at the next definition. Whether it saw all of it.
bool readTrees(const Source &source, Diagnostics &diagnostics, TreeConsumer &consumer,
               bool terminals);

} // namespace sintegrity
