// Proves that the releases of a program give away no more than its policy allows, or refutes that.
#pragma once

#include "sintegrity/runtime/side_by_side.h"
#include "sintegrity/support/json.h"
#include "sintegrity/symbolic/view.h"

#include <stdexcept>

namespace sintegrity {

/// A question that makes no sense for the program, such as one about a channel that it lacks.
struct BadQuestion : std::runtime_error {
  using runtime_error::runtime_error;
};

struct Claim {
  /// What stands for the policy: the file's, these expressions and this noise for everyone, or
  /// whatever is released.
  enum Source : uint8_t { File, Expressions, Releases };
  Source source = File;
  std::vector<std::string> allow{};
  std::set<std::string> noise{};

  /// None for every level, and each coalition that the policy names.
  std::optional<Observer> observer{};
  /// A depth of 0 is the policy's.
  symbolic::Scope scope{.depth = 0};
  uint64_t maxWork = limits::solverWork;
  /// Called now and then with the solver's work so far. False throws `symbolic::Interrupted`.
  std::function<bool(uint64_t)> progress{};
  /// For the test that each side condition is needed. No command sets it.
  std::optional<symbolic::SideCondition> waived{};
};

/// Two runs of the interpreter, which agree on all that an observer sees and is granted.
struct Refutation {
  std::vector<Run> runs;
  /// Where their views first differ, and the `declassify` that sends there, if one does.
  std::string channel;
  std::optional<Span> release;
  std::vector<WitnessRow> rows;
  /// There is noise, and the view of the first run is likelier under its own secrets.
  bool isAboutOdds = false;
};

/// Ordered, so that the whole is the greatest of its parts.
enum class Result : uint8_t { Proved, Undecided, Refuted };
std::string_view nameOf(Result result);

struct Judgement {
  std::string name;
  Observer observer;
  Result result = Result::Proved;
  /// Each `allow` that it is granted.
  std::vector<Span> allows{};
  /// Whether anything is released to it.
  bool learns = false;
  /// Why it is undecided, and what would help.
  std::string reason{};
  std::string help{};
  std::optional<Refutation> refutation{};
};

struct Verification {
  size_t depth = 0;
  /// Some run could go on past the depth; and the channels whose protocol has no end.
  bool isBounded = false;
  std::vector<std::string> endless{};
  bool hasPolicy = false;
  std::vector<Judgement> observers{};
  uint64_t work = 0;

  Result result() const;
};

/// Throws `BadQuestion`. The program need only be able to run.
Verification verifyPolicy(const Executable &code, const Claim &claim);

std::string renderVerification(const Source &source, const Verification &verification,
                               const Replay &replay = {});
Json toJson(const Verification &verification);
/// One error for each observer that is refuted or undecided.
std::vector<Diagnostic> diagnosticsOf(const Unit &unit, const Verification &verification);

/// The parts of the text, for a page to lay out. Observers with one result are folded into a line.
struct VerdictLine {
  std::string text;
  const Judgement *first;
};
std::vector<VerdictLine> verdictLines(const Source &source, const Verification &verification);
std::string extentOf(const Verification &verification);
/// What to say under a refutation or an undecided result.
std::string explanationOf(const Source &source, const Verification &verification,
                          const Judgement &judgement);

} // namespace sintegrity
