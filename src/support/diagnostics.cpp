#include "sintegrity/support/diagnostics.h"

#include "sintegrity/support/text.h"

#include <algorithm>
#include <cassert>
#include <span>
#include <utility>

namespace sintegrity {
namespace {

constexpr size_t longestMessage = 600;
constexpr size_t mostNotes = 8;
constexpr std::string_view again = "the same error is here too";

} // namespace

Diagnostic &Diagnostic::label(std::string_view text) {
  caption = clip(text, longestMessage);
  return *this;
}

Diagnostic &Diagnostic::note(Span where, std::string_view text) {
  if (notes.size() < mostNotes)
    notes.push_back({where, clip(text, longestMessage)});
  return *this;
}

Diagnostic &Diagnostic::help(std::string_view text) {
  advice = clip(text, longestMessage);
  return *this;
}

Diagnostic &Diagnostic::propose(std::string_view text, Edit edit) {
  proposals.push_back({{clip(text, longestMessage), {std::move(edit)}}});
  return *this;
}

Diagnostic &Diagnostic::respell(const std::vector<std::string> &spellings) {
  for (const std::string &spelling : spellings)
    propose(fmt::format("change it to '{}'", spelling), {span, spelling});
  return *this;
}

Diagnostic &Diagnostic::guess(const std::vector<std::string> &spellings) {
  respell(spellings);
  for (Proposal &proposal : std::span(proposals).last(spellings.size()))
    proposal.guesses = true;
  return *this;
}

Diagnostic &Diagnostics::add(const Code &code, Span span, std::string_view message) {
  const bool isError = code.severity == Severity::Error;
  errorsOfPass_[static_cast<size_t>(pass_)] += isError ? 1 : 0;
  size_t &count = isError ? errorCount_ : warningCount_;
  Diagnostic &diagnostic = count++ > capacity_ ? dropped_ : kept_.emplace_back();
  diagnostic = {&code, pass_, code.severity, span, clip(message, longestMessage)};
  return diagnostic;
}

Diagnostic *Diagnostics::addOnce(Span definition, const Code &code, Span span,
                                 std::string_view message) {
  if (full() || isRepeat(code, span))
    return nullptr;
  Diagnostic *&first = firstWithMessage_[fmt::format("{} {}", definition.begin, message)];
  if (first) {
    ++repeatCount_;
    if (first->notes.size() == mostNotes && first->notes.back().message == again)
      first->notes.back().message += ", and in later places";
    first->note(span, again);
    for (Proposal &proposal : first->proposals)
      if (std::vector<Edit> &edits = proposal.edits;
          edits.front().span == first->span && edits.back().span.end <= span.begin)
        edits.push_back({span, edits.front().text});
    return nullptr;
  }
  return first = &add(code, span, message);
}

void Diagnostics::retract(const std::set<const Diagnostic *> &errors) {
  if (errors.empty() || full())
    return;
  assert(errors.size() < errorCount(pass_) && "the pass still rejects");
  errorCount_ -= errors.size();
  errorsOfPass_[static_cast<size_t>(pass_)] -= errors.size();
  for (Diagnostic &diagnostic : std::exchange(kept_, {}))
    if (!errors.contains(&diagnostic))
      kept_.push_back(std::move(diagnostic));
  firstWithMessage_.clear();
}

void Diagnostics::promoteWarnings() {
  for (Diagnostic &diagnostic : kept_)
    // These came after scripts had begun to rely on -Werror, and programs that they pass have them.
    if (diagnostic.severity == Severity::Warning && diagnostic.code != &code::noPartner &&
        diagnostic.code != &code::xorAsPower) {
      diagnostic.severity = Severity::Error;
      ++errorCount_;
    }
}

std::vector<Diagnostic> Diagnostics::sorted() const {
  std::vector<Diagnostic> all(kept_.begin(), kept_.end());
  std::stable_sort(all.begin(), all.end(),
                   [](const auto &a, const auto &b) { return a.span.begin < b.span.begin; });
  return all;
}

std::string edited(std::string_view text, const std::vector<Edit> &edits) {
  std::string result;
  uint32_t copied = 0;
  for (const Edit &edit : edits) {
    result.append(text.substr(copied, edit.span.begin - copied)).append(edit.text);
    copied = edit.span.end;
  }
  return result.append(text.substr(copied));
}

} // namespace sintegrity
