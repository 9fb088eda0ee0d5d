#pragma once

#include "sintegrity/support/source.h"

#include <set>

namespace sintegrity {

/// What the grammar allows after a text.
struct Next {
  /// What a name there would stand for. A name that is being defined has no role.
  enum Role : uint8_t {
    Level,
    Variable,
    Type,
    Theory,
    Process,
    Channel,
    /// In an expression: a value, a member of an enum, or a channel that is handed on.
    Operand,
    /// The enum of a `cell` or a `for`.
    Enum,
    /// What a call binds: in a tail call, that is the provided channel.
    Bound,
    Label,
    /// The `{` of a case.
    Branches,
    /// A step starts here.
    Step
  };
  std::set<Role> roles;
  /// In the order of the grammar.
  std::vector<std::string> keywords;
  /// The tokens so far of the definition, and of its innermost step.
  std::vector<Span> definition;
  std::vector<Span> step;
};

/// Asks the parser's ATN. After a syntax error it picks up at the next definition.
Next whatMayFollow(std::string_view text);

} // namespace sintegrity
