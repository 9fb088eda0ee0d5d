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
  Ifc,
  Sync
};

inline constexpr std::array<std::string_view, 9> passNames = {
    "parse", "lower", "lattice", "no-regrading", "signature", "unfold", "session", "ifc", "sync"};

inline std::string_view nameOf(Pass pass) { return passNames[static_cast<size_t>(pass)]; }

enum class Severity : uint8_t { Error, Warning };

inline std::string_view nameOf(Severity severity) {
  return severity == Severity::Error ? "error" : "warning";
}

/// A kind of diagnostic. Scripts rely on its name.
struct Code {
  std::string_view name;
  Pass pass;
  std::string_view format;
  Severity severity = Severity::Error;
};

namespace code {
using enum Pass;
using enum Severity;
// clang-format off
inline constexpr Code
  syntaxError{"syntax-error", Parse, "expected {}, but found {}"},
  missingSemicolon{"missing-semicolon", Parse, "expected ';' after this {}"},
  strayCharacter{"stray-character", Parse, "the character {} has no meaning here"},
  unclosedComment{"unclosed-comment", Parse, "this comment is never closed"},
  binaryFile{"binary-file", Parse, "this is binary data, not a program: it has a NUL character"},
  limitExceeded{"limit-exceeded", Parse, "this is past the limit of {}"},
  notUtf8{"not-utf8", Parse, "this byte is not UTF-8; such bytes are read as Windows-1252", Warning},
  bidiControl{"bidi-control", Parse, "the bidirectional control character {} can make this line look unlike what it does", Warning},

  unknownLevel{"unknown-level", Lower, "unknown level '{}'"},
  unknownVariable{"unknown-variable", Lower, "unknown security variable '{}'"},
  unknownTheory{"unknown-theory", Lower, "unknown theory '{}'"},
  unknownType{"unknown-type", Lower, "unknown type '{}'"},
  unknownProcess{"unknown-process", Lower, "unknown process '{}'"},
  unknownChannel{"unknown-channel", Lower, "unknown channel '{}'"},
  duplicateDefinition{"duplicate-definition", Lower, "the {} '{}' is defined twice"},
  wrongTermCount{"wrong-term-count", Lower, "'{}' takes {}, but is given {}"},
  wrongChannelCount{"wrong-channel-count", Lower, "'{}' uses {}, but is given {}"},
  variableInExec{"variable-in-exec", Lower, "'exec' takes levels, but '{}' is a variable"},

  ancestorNotEarlier{"ancestor-not-earlier", Lattice, "'{}' must be defined before '{}', which lists it as an ancestor"},
  noJoin{"no-join", Lattice, "the levels '{}' and '{}' have no least upper bound"},

  integrityAboveConfidentiality{"integrity-above-confidentiality", Signature, "the integrity of {} is not known to be below its confidentiality"},
  aboveProvided{"above-provided", Signature, "{} is not known to be below the provided channel '{}'"},
  execBreaksTheory{"exec-breaks-theory", Signature, "these levels break the theory '{}'"},
  impossibleTheory{"impossible-theory", Signature, "the theory '{}' proves {} <= {}, which the lattice denies", Warning},

  notContractive{"not-contractive", Unfold, "the type '{}' is just the name '{}'"},

  wrongAction{"wrong-action", Session, "cannot {} '{}' here: its protocol says to {}"},
  unknownLabel{"unknown-label", Session, "'{}' is not a label that '{}' allows here"},
  missingBranch{"missing-branch", Session, "this case on '{}' has no branch for {}"},
  channelGone{"channel-gone", Session, "the channel '{}' is already gone"},
  channelLeftOpen{"channel-left-open", Session, "the process ends with {} still open"},
  channelRebound{"channel-rebound", Session, "'{}' is bound again while it is still open"},
  givesProvided{"gives-provided", Session, "'{}' is the provided channel, so it cannot be {}"},
  sentAlongItself{"sent-along-itself", Session, "'{}' cannot be sent along itself"},
  notProvided{"not-provided", Session, "{} must end on the provided channel '{}', not on '{}'"},
  typeMismatch{"type-mismatch", Session, "'{}' has type '{}', but {} '{}'"},

  insecureSend{"insecure-send", Ifc, "sending on '{}' could reveal what the process has learnt"},
  secretPicksProtocol{"secret-picks-protocol", Ifc, "the label sent on '{}' may be secret, yet it decides how the protocol goes on"},
  labelMismatch{"label-mismatch", Ifc, "'{}' has the label {}, but {} {}"},
  callBreaksTheory{"call-breaks-theory", Ifc, "this call breaks the theory '{}'"},
  childAboveParent{"child-above-parent", Ifc, "the channel that '{}' provides is not known to be below '{}'"},
  regradesTooLow{"regrades-too-low", Ifc, "'{}' starts at {}, but this process may regrade no lower than {}"},

  unsynchronizedBranches{"unsynchronized-branches", Sync, "the branches of this case are not synchronized"};
// clang-format on
} // namespace code

} // namespace sintegrity
