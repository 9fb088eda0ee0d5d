// The table of all diagnostics. docs/codes.md explains each, and `sintegrity explain` prints that.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace sintegrity {

/// The passes, in the order in which they run.
enum class Pass : uint8_t {
  Parse,
  Lower,
  Lattice,
  NoRegrading,
  Signature,
  Unfold,
  Session,
  Infer,
  Ifc,
  Sync
};

inline constexpr std::array<std::string_view, 10> passNames = {
    "parse",  "lower",   "lattice", "no-regrading", "signature",
    "unfold", "session", "infer",   "ifc",          "sync"};

inline std::string_view nameOf(Pass pass) { return passNames[static_cast<size_t>(pass)]; }

class PassSet {
public:
  constexpr PassSet(std::initializer_list<Pass> passes = {}) {
    for (const Pass pass : passes)
      add(pass);
  }
  constexpr void add(Pass pass) { bits_ |= 1U << static_cast<unsigned>(pass); }
  constexpr void add(PassSet others) { bits_ |= others.bits_; }
  bool has(PassSet others) const { return (others.bits_ & ~bits_) == 0; }
  bool has(Pass pass) const { return has(PassSet{pass}); }
  bool empty() const { return bits_ == 0; }

private:
  unsigned bits_ = 0;
};

enum class Severity : uint8_t { Error, Warning };

inline std::string_view nameOf(Severity severity) {
  return severity == Severity::Error ? "error" : "warning";
}

/// A kind of diagnostic. Scripts rely on its name.
struct Code {
  std::string_view name;
  std::string_view format;
  Severity severity = Severity::Error;
};

namespace code {
using enum Severity;
// clang-format off
inline constexpr Code
  syntaxError{"syntax-error", "expected {}, but found {}"},
  missingSemicolon{"missing-semicolon", "expected ';' after this {}"},
  strayCharacter{"stray-character", "the character {} has no meaning here"},
  unclosedComment{"unclosed-comment", "this comment is never closed"},
  binaryFile{"binary-file", "this is binary data, not a program: it has a NUL character"},
  limitExceeded{"limit-exceeded", "this is past the limit of {}"},
  notFullForm{"not-full-form", "{}, which the full form does not allow"},
  notUtf8{"not-utf8", "this byte is not UTF-8; such bytes are read as Windows-1252", Warning},
  xorAsPower{"xor-as-power", "'{}' is an exclusive or, and so {}; it is no power", Warning},
  bidiControl{"bidi-control", "the bidirectional control character {} can make this line look unlike what it does", Warning},

  unknownLevel{"unknown-level", "unknown level '{}'"},
  unknownVariable{"unknown-variable", "unknown security variable '{}'"},
  unknownTheory{"unknown-theory", "unknown theory '{}'"},
  unknownType{"unknown-type", "unknown type '{}'"},
  unknownProcess{"unknown-process", "unknown process '{}'"},
  unknownChannel{"unknown-channel", "unknown channel '{}'"},
  unknownValue{"unknown-value", "unknown value '{}'"},
  unknownFunction{"unknown-function", "unknown function '{}'"},
  wrongArgumentCount{"wrong-argument-count", "'{}' takes {}, but is given {}"},
  circularDefinition{"circular-definition", "the {} '{}' {} itself"},
  misplacedStep{"misplaced-step", "{}"},
  badDataType{"bad-data-type", "{}"},
  duplicateDefinition{"duplicate-definition", "the {} '{}' is defined twice"},
  wrongTermCount{"wrong-term-count", "'{}' takes {}, but is given {}"},
  wrongTypeCount{"wrong-type-count", "'{}' takes {}, but is given {}"},
  wrongChannelCount{"wrong-channel-count", "'{}' uses {}, but is given {}"},
  emptyEnum{"empty-enum", "the enum '{}' has no member"},
  parameterInExec{"parameter-in-exec", "'exec' cannot start '{}', which has the {} '{}'"},
  variableInExec{"variable-in-exec", "'exec' takes levels, but '{}' is a variable"},
  unlabelledInterface{"unlabelled-interface", "'{}' is part of the program's interface, so it needs a label"},

  ancestorNotEarlier{"ancestor-not-earlier", "'{}' must be defined before '{}', which lists it as an ancestor"},
  noJoin{"no-join", "the levels '{}' and '{}' have no least upper bound"},

  integrityAboveConfidentiality{"integrity-above-confidentiality", "the integrity of {} is not known to be below its confidentiality"},
  aboveProvided{"above-provided", "{} is not known to be below the provided channel '{}'"},
  execBreaksTheory{"exec-breaks-theory", "these levels break the theory '{}'"},
  impossibleTheory{"impossible-theory", "the theory '{}' proves {} <= {}, which the lattice denies", Warning},

  notContractive{"not-contractive", "the type '{}' is just the name '{}'"},
  misplacedEnum{"misplaced-enum", "'{}' is {}, but a protocol is needed here"},
  notAnEnum{"not-an-enum", "'{}' is {}, but {} needs an enum"},
  misplacedDeclassify{"misplaced-declassify", "'declassify' cannot stand {}"},
  labelledValue{"labelled-value", "'{}' is a plain value, so it has no label"},

  wrongAction{"wrong-action", "cannot {} '{}' here: its protocol says to {}"},
  unknownLabel{"unknown-label", "'{}' is not a tag that '{}' allows here"},
  missingBranch{"missing-branch", "this case on '{}' has no branch for {}"},
  channelGone{"channel-gone", "the channel '{}' is already gone"},
  channelLeftOpen{"channel-left-open", "the process ends with {} still open"},
  channelRebound{"channel-rebound", "'{}' is bound again while it is still open"},
  givesProvided{"gives-provided", "'{}' is the provided channel, so it cannot be {}"},
  sentAlongItself{"sent-along-itself", "'{}' cannot be sent along itself"},
  notProvided{"not-provided", "{} must end on the provided channel '{}', not on '{}'"},
  typeMismatch{"type-mismatch", "'{}' has type '{}', but {} '{}'"},
  wrongKind{"wrong-kind", "'{}' is {}, but {} is needed here"},
  badExpression{"bad-expression", "{}"},
  wrongSort{"wrong-sort", "{}"},
  valueNotAllowed{"value-not-allowed", "{}, which {} does not allow"},
  doesNotEnd{"does-not-end", "the process does not end after this"},
  neverReached{"never-reached", "this step is never reached"},
  unusedDefault{"unused-default", "no tag of '{}' is left for '_'", Warning},
  unusedStep{"unused-step", "no path reaches this step", Warning},
  unusedProcess{"unused-process", "nothing uses '{}', so only its names are checked", Warning},

  secretReachesPublic{"secret-reaches-public", "a secret at level {} reaches {}, which {} can see"},
  noLabelsFit{"no-labels-fit", "no labels fit: {}"},

  insecureSend{"insecure-send", "sending on '{}' could reveal what the process has learnt"},
  secretPicksProtocol{"secret-picks-protocol", "the label of '{}' makes each tag secret, yet this one decides how the protocol goes on"},
  labelMismatch{"label-mismatch", "'{}' has the label {}, but {} {}"},
  callBreaksTheory{"call-breaks-theory", "this call breaks the theory '{}'"},
  childAboveParent{"child-above-parent", "the channel that '{}' provides is not known to be below '{}'"},
  regradesTooLow{"regrades-too-low", "'{}' starts at {}, but this process may regrade no lower than {}"},
  noPartner{"no-partner", "no accepted process could be at the other end of '{}'", Warning},

  unsynchronizedBranches{"unsynchronized-branches", "{}"},

  policyRefuted{"policy-refuted", "{}"},
  policyUndecided{"policy-undecided", "{}"},

  internalError{"internal-error", "internal error: {}"};
// clang-format on
} // namespace code

} // namespace sintegrity
