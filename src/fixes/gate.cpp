#include "sintegrity/fixes/gate.h"

#include "comments.h"
#include "sintegrity/fixes/propose.h"
#include "sintegrity/passes/pipeline.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// How many proposals of a series may make up one fix.
constexpr int mostRounds = 4;

bool judgesSecurity(Pass pass) {
  return pass == Pass::Signature || pass == Pass::Infer || pass == Pass::Ifc || pass == Pass::Sync;
}

/// Leads from places in an edited text back to the original.
class EditMap {
public:
  explicit EditMap(const std::vector<Edit> &edits) : edits_(edits) {
    uint32_t shift = 0;
    for (const Edit &edit : edits) {
      const uint32_t begin = edit.span.begin + shift;
      written_.push_back({begin, begin + uint32_t(edit.text.size())});
      shift = written_.back().end - edit.span.end;
    }
  }

  /// How many edits end at or before `offset`.
  size_t before(uint32_t offset) const {
    return std::ranges::upper_bound(written_, offset, {}, &Span::end) - written_.begin();
  }

  uint32_t original(uint32_t offset) const {
    const size_t next = before(offset);
    if (next < edits_.size() && written_[next].begin <= offset)
      return edits_[next].span.begin;
    return next == 0 ? offset : offset - written_[next - 1].end + edits_[next - 1].span.end;
  }

  bool touches(Span span) const {
    const size_t next = before(span.begin);
    return next < edits_.size() && written_[next].begin < span.end;
  }

private:
  const std::vector<Edit> &edits_;
  std::vector<Span> written_;
};

/// One proposal that does both. None if the second inserts into what the first wrote.
std::optional<Proposal> composed(const Proposal &first, const Proposal &second) {
  const EditMap map(first.edits);
  Proposal both = first;
  both.message += ", and " + second.message;
  both.changesSent |= second.changesSent;
  both.changesReceived |= second.changesReceived;
  for (auto edit = second.edits.rbegin(); edit != second.edits.rend(); ++edit) {
    if (map.touches(edit->span))
      return std::nullopt;
    const uint32_t at = map.original(edit->span.begin);
    both.edits.insert(both.edits.begin() + ptrdiff_t(map.before(edit->span.begin)),
                      {{at, at}, edit->text});
  }
  return both;
}

/// The labels of the interface are the user's to choose, so a fix may mend only the `#` and the
/// case of a level there.
bool choosesPolicy(const Unit &unit, const Edit &edit) {
  const ast::Program &ast = unit.ast;
  const std::string_view old = unit.source.text(edit.span);
  const auto lower = [](char c) { return std::tolower(uint8_t(c)); };
  if (!ast.main || old.empty() ||
      std::ranges::equal(edit.text, (old[0] == '#' ? "" : "#") + std::string(old), {}, lower,
                         lower))
    return false;
  const ast::Call &exec = ast.calls[ast.main];
  const auto holdsEdit = [&](Span span) { return span.contains(edit.span); };
  const auto main = std::ranges::find(ast.procs, exec.callee.name, &ast::Proc::name);
  return std::ranges::any_of(ast.terms.slice(exec.terms), holdsEdit, &Term::span) ||
         (main != ast.procs.end() &&
          std::ranges::any_of(ast.header(*main), [&](const ast::Binding &each) {
            return holdsEdit(each.label.span);
          }));
}

std::string_view changeMadeBy(const Proposal &proposal) {
  if (proposal.changesSent)
    return proposal.changesReceived ? "; this changes what is sent and received"
                                    : "; this changes what is sent";
  return proposal.changesReceived ? "; this changes what is received" : "";
}

std::vector<Diagnostic *> withProposals(Unit &unit, Span within) {
  proposeRepairs(unit);
  std::vector<Diagnostic *> targets;
  for (Diagnostic &diagnostic : unit.diagnostics.all())
    if (!diagnostic.proposals.empty() && within.touches(diagnostic.span.begin))
      targets.push_back(&diagnostic);
  std::ranges::stable_sort(targets, {}, [](const Diagnostic *each) { return each->span.begin; });
  return targets;
}

class Gate {
public:
  /// `patience` is the effort after which no further proposal is tried for one diagnostic.
  Gate(Unit &unit, size_t effort, size_t patience)
      : unit_(unit), left_(effort), patience_(patience) {}

  bool exhausted() const { return left_ < unit_.effort(); }

  /// Picks the fix for one diagnostic. It prefers a proposal that uncovers no further error, as
  /// that is likelier to be what was meant.
  void judge(Diagnostic &target) {
    if (!isKnown(target.code, target.span.begin))
      return;
    std::optional<Proposal> best;
    leftAtTarget_ = left_;
    ranOutAtTarget_ = false;
    for (const Proposal &proposal : std::exchange(target.proposals, {})) {
      Proposal tried = proposal;
      if (!comments_)
        comments_.emplace(unit_.source);
      if (std::ranges::any_of(tried.edits,
                              [&](const Edit &edit) { return choosesPolicy(unit_, edit); }) ||
          !comments_->adjust(tried.edits))
        continue;
      const Outcome outcome = attempt(target, tried);
      if (outcome == Clean || (outcome == Uncovers && !best))
        best = std::move(tried);
      if (outcome == Clean)
        break;
    }
    if (best)
      target.fixes.push_back({best->message.append(changeMadeBy(*best)), std::move(best->edits)});
    target.hasUntriedRepairs = !best && ranOutAtTarget_;
  }

private:
  enum Outcome : uint8_t { Clean, Uncovers, Fails };

  std::unique_ptr<Unit> recheck(std::string text, bool verdictOnly = false,
                                uint64_t work = limits::work) {
    // A new error must not hide among those that were cut off.
    const size_t capacity = unit_.diagnostics.capacity() * (unit_.diagnostics.full() ? 10 : 1);
    auto trial = std::make_unique<Unit>("", Decoded{std::move(text)}, capacity);
    trial->budget = Budget(work);
    trial->strict = unit_.strict;
    trial->verdictOnly = verdictOnly;
    trial->settings = unit_.settings;
    trial->execValues = unit_.execValues;
    PassSet passes = passesThrough(Pass::Sync);
    passes.add(unit_.ran);
    runPasses(*trial, passes);
    if (!verdictOnly)
      proposeRepairs(*trial);
    left_ -= std::min(left_, trial->effort());
    return trial;
  }

  /// Where to copy values is much work, a proposal for the only leak must halve it.
  bool mustLessenWork(const Diagnostic &target) const {
    return patience_ != SIZE_MAX && hasOneError_ && judgesSecurity(target.pass) &&
           unit_.budget.spent() > limits::heavyWork;
  }

  /// Whether all passes find this in the text as it is, whichever the user chose to run.
  bool isKnown(const Code *code, uint32_t offset) {
    if (known_.empty()) {
      const bool whole = unit_.ran.has(passesThrough(Pass::Sync)) && !unit_.diagnostics.full();
      const std::unique_ptr<Unit> all = whole ? nullptr : recheck(std::string(unit_.source.text()));
      Diagnostics &found = (all ? *all : unit_).diagnostics;
      for (const Diagnostic &diagnostic : found.all())
        known_.emplace(diagnostic.code, diagnostic.span.begin);
      knowsAll_ = !found.full();
      hasOneError_ = knowsAll_ && found.errorCount() == 1;
    }
    return known_.contains({code, offset});
  }

  /// Whether a new error was there all along, in text that the target kept from being checked.
  bool wasHidden(const Diagnostic &error, const Diagnostic &target, const EditMap &map) const {
    if (error.pass < target.pass || (judgesSecurity(target.pass) && knowsAll_))
      return false;
    // A new branch gets its own copy of the steps after the case.
    if (target.code == &code::missingBranch && error.pass == Pass::Session && knowsAll_)
      return false;
    if (target.pass == Pass::Parse && error.pass != Pass::Parse)
      return true;
    // The parser must get past the whole step.
    if (const uint32_t at = map.original(error.span.begin);
        error.pass == Pass::Parse && error.code != &code::strayCharacter &&
        at >= target.span.begin &&
        unit_.source.text({target.span.begin, at}).find_first_of(";{}\r\n") ==
            std::string_view::npos)
      return false;
    if (error.code == &code::syntaxError && unit_.source.lineOf(map.original(error.span.begin)) ==
                                                unit_.source.lineOf(target.span.begin))
      return target.code != &code::syntaxError && !map.touches(error.span);
    return !map.touches(error.span) &&
           (judgesSecurity(error.pass) || std::ranges::none_of(error.notes, [&](const Note &note) {
              return map.touches(note.span);
            }));
  }

  static bool remains(const Diagnostic &target, const Diagnostic &found, uint32_t offset) {
    const auto there = [&](const auto &place) { return place.span.begin == offset; };
    return found.code == target.code &&
           (there(target) ||
            (found.message == target.message && std::ranges::any_of(target.notes, there)));
  }

  void object(Diagnostic &target, const Proposal &proposal, const Unit &trial,
              const Diagnostic &error) const {
    const EditMap map(proposal.edits);
    const Program &program = trial.program;
    const bool atExec = program.main && program.calls[program.main].span == error.span;
    target.notes.push_back({{map.original(error.span.begin), map.original(error.span.end)},
                            fmt::format("{}: {} would break it", proposal.objection,
                                        atExec ? "the levels of this 'exec'" : "this call")});
  }

  /// Checks the edited text. A proposal of a series gains the edits that must follow it.
  Outcome attempt(Diagnostic &target, Proposal &proposal, int round = 1) {
    if (exhausted() || leftAtTarget_ - left_ >= patience_) {
      ranOutAtTarget_ = true;
      return Fails;
    }
    // A security error hides no other. If it is the only one, any error refutes a lone proposal.
    const bool verdictOnly = hasOneError_ && target.severity == Severity::Error &&
                             judgesSecurity(target.pass) && proposal.series == Proposal::None &&
                             proposal.objection.empty();
    const bool isCut = target.severity == Severity::Error && mustLessenWork(target);
    const std::unique_ptr<Unit> trial =
        recheck(edited(unit_.source.text(), proposal.edits), verdictOnly || isCut,
                isCut ? unit_.budget.spent() / 2 : limits::work);
    ranOutAtTarget_ |= isCut && trial->budget.ranOut();
    if (verdictOnly || isCut)
      return trial->accepted() ? Clean : Fails;
    const EditMap map(proposal.edits);
    Outcome outcome = Clean;
    for (const Diagnostic &found : trial->diagnostics.all()) {
      const uint32_t offset = map.original(found.span.begin);
      if (!remains(target, found, offset)) {
        if (found.severity != Severity::Error || isKnown(found.code, offset))
          continue;
        outcome = Uncovers;
        if (wasHidden(found, target, map))
          continue;
        if (!proposal.objection.empty() &&
            (found.code == &code::execBreaksTheory || found.code == &code::callBreaksTheory ||
             found.code == &code::noLabelsFit))
          object(target, proposal, *trial, found);
      }
      return round < mostRounds ? extend(target, proposal, *trial, found, round) : Fails;
    }
    return outcome;
  }

  Outcome extend(Diagnostic &target, Proposal &proposal, const Unit &trial, const Diagnostic &found,
                 int round) {
    const auto next = std::ranges::find(found.proposals, proposal.series, &Proposal::series);
    if (proposal.series == Proposal::None || next == found.proposals.end())
      return Fails;
    Proposal second = *next;
    CommentKeeper(trial.source).adjust(second.edits);
    const std::optional<Proposal> both = composed(proposal, second);
    return both ? attempt(target, proposal = *both, round + 1) : Fails;
  }

  Unit &unit_;
  size_t left_;
  size_t patience_;
  size_t leftAtTarget_ = 0;
  bool ranOutAtTarget_ = false;
  std::optional<CommentKeeper> comments_;
  std::set<std::pair<const Code *, uint32_t>> known_;
  bool knowsAll_ = false;
  bool hasOneError_ = false;
};

} // namespace

size_t effortForFixes(const Unit &unit) { return std::max(limits::fixEffort, 3 * unit.effort()); }

void confirmFixes(Unit &unit, size_t effort, Span within) {
  // Most proposals for a true leak come to nothing, and the verdict must not wait for them.
  Gate gate(unit, effort, limits::fixPatience + 8 * unit.source.text().size());
  for (Diagnostic *target : withProposals(unit, within))
    if (gate.exhausted())
      target->hasUntriedRepairs = true;
    else
      gate.judge(*target);
}

const Diagnostic *confirmFirstFix(Unit &unit, bool mayChangeBehaviour) {
  for (Diagnostic *target : withProposals(unit, {0, UINT32_MAX})) {
    std::vector<Proposal> all = target->proposals;
    std::erase_if(target->proposals, [&](const Proposal &each) {
      return !mayChangeBehaviour && (each.guesses || !changeMadeBy(each).empty());
    });
    Gate(unit, 2 * effortForFixes(unit), SIZE_MAX).judge(*target);
    if (!target->fixes.empty())
      return target;
    target->proposals = std::move(all);
  }
  return nullptr;
}

} // namespace sintegrity
