#pragma once

#include "sintegrity/support/codes.h"
#include "sintegrity/support/limits.h"
#include "sintegrity/support/source.h"

#include <deque>
#include <fmt/format.h>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

namespace sintegrity {

struct Note {
  Span span;
  std::string message;
};

struct Edit {
  Span span;
  std::string text;
};

/// The text after edits that are in order.
std::string edited(std::string_view text, const std::vector<Edit> &edits);

/// A repair that removes its diagnostic. Its edits are in order, and do not overlap.
struct Fix {
  std::string message;
  std::vector<Edit> edits;
};

/// A fix that is not yet confirmed, so that no user sees it: see fixes/gate.h.
struct Proposal : Fix {
  /// What to say at a call or `exec` that the edit would break.
  std::string objection;
  /// It only inserts, and proposals of this series may have to follow before the error is gone.
  enum Series : uint8_t { None, Messages, Cells };
  Series series = None;
  bool changesSent = false;
  bool changesReceived = false;
  /// It guesses what the program was meant to do.
  bool guesses = false;
};

/// What is wrong and where, then why (`caption`, `notes`) and what to do (`advice`, `fixes`).
struct Diagnostic {
  const Code *code = nullptr;
  Pass pass = Pass::Parse;
  Severity severity = Severity::Error;
  Span span;
  std::string message;
  std::string caption;
  std::vector<Note> notes;
  std::string advice;
  std::vector<Fix> fixes;
  /// The likeliest first. At most one becomes a fix.
  std::vector<Proposal> proposals;
  /// It has no fix, and the time to check its proposals ran out.
  bool hasUntriedRepairs = false;
  /// The path of a secret, in the order of its flow: the notes, with this place among them.
  std::vector<Note> path;

  Diagnostic &label(std::string_view text);
  Diagnostic &note(Span where, std::string_view text);
  Diagnostic &help(std::string_view text);
  Diagnostic &propose(std::string_view text, Edit edit);
  /// Proposes each spelling for the word at `span`.
  Diagnostic &respell(const std::vector<std::string> &spellings);
  /// The same, for a word whose spelling decides what the program does.
  Diagnostic &guess(const std::vector<std::string> &spellings);
};

/// Collects the diagnostics of one source text.
class Diagnostics {
public:
  /// Keeps a little over `capacity` errors, and as many warnings, so that any input is cheap.
  explicit Diagnostics(size_t capacity = limits::errors) : capacity_(capacity) {}

  /// What is reported from now on belongs to this pass.
  void enter(Pass pass) { pass_ = pass; }

  /// Copies of one text share its spans, so a code is reported once at each.
  template <class... Arguments>
  Diagnostic &report(const Code &code, Span span, const Arguments &...arguments) {
    if (!full() && isRepeat(code, span))
      return dropped_ = {};
    return add(code, span, fmt::vformat(code.format, fmt::make_format_args(arguments...)));
  }

  /// Like `report`, for a mistake that may show in many places of one `definition`. Null if the
  /// same message stands there already, and then gains a note; also once the collection is full.
  template <class... Arguments>
  Diagnostic *reportOnce(Span definition, const Code &code, Span span,
                         const Arguments &...arguments) {
    return addOnce(definition, code, span,
                   fmt::vformat(code.format, fmt::make_format_args(arguments...)));
  }

  /// There are so many errors, or repeats of errors, that more are not worth finding.
  bool full() const { return errorCount_ > capacity_ || repeatCount_ / 10 > capacity_; }
  /// There were more errors or warnings than its capacity.
  bool overflows() const { return full() || (warningCount_ > 0 && warningCount_ - 1 > capacity_); }
  /// Some errors or warnings were not kept, or not looked for.
  bool incomplete() const { return overflows() || stoppedLooking_; }
  /// Records that a pass has not looked for all its errors.
  void stopLooking() { stoppedLooking_ = true; }
  /// Whether to look through so many names for what was meant. To do so for each of many errors
  /// would be quadratic.
  bool affordsSpelling(size_t candidates) const {
    return errorCount_ <= limits::errors || candidates <= 32;
  }
  size_t errorCount() const { return errorCount_; }
  size_t errorCount(Pass pass) const { return errorsOfPass_[static_cast<size_t>(pass)]; }
  /// Takes back errors of this pass that follow from one that stays, unless the collection is full.
  /// Pointers to diagnostics do not survive it.
  void retract(const std::set<const Diagnostic *> &errors);
  /// Turns the warnings so far into errors, but for `no-partner`.
  void promoteWarnings();
  /// All that was kept, by position.
  std::vector<Diagnostic> sorted() const;
  /// The same, as they were reported.
  std::deque<Diagnostic> &all() { return kept_; }
  size_t capacity() const { return capacity_; }

private:
  bool isRepeat(const Code &code, Span span) {
    return !places_.emplace(&code, span.begin, span.end).second;
  }
  Diagnostic &add(const Code &code, Span span, std::string_view message);
  Diagnostic *addOnce(Span definition, const Code &code, Span span, std::string_view message);

  size_t capacity_;
  Pass pass_ = Pass::Parse;
  std::set<std::tuple<const Code *, uint32_t, uint32_t>> places_;
  bool stoppedLooking_ = false;
  size_t errorCount_ = 0;
  size_t repeatCount_ = 0;
  size_t warningCount_ = 0;
  std::array<size_t, passNames.size()> errorsOfPass_{};
  std::deque<Diagnostic> kept_;
  Diagnostic dropped_;
  std::unordered_map<std::string, Diagnostic *> firstWithMessage_;
};

} // namespace sintegrity
