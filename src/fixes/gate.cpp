#include "sintegrity/fixes/gate.h"

#include "sintegrity/fixes/propose.h"
#include "sintegrity/passes/pipeline.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// How many proposals that add messages may make up one fix.
constexpr int mostRounds = 4;

bool judgesSecurity(Pass pass) { return pass == Pass::Signature || pass >= Pass::Infer; }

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

/// Both as one. None if the second inserts into what the first wrote.
std::optional<Proposal> composed(const Proposal &first, const Proposal &second) {
  const EditMap map(first.edits);
  Proposal both = first;
  both.message += ", and " + second.message;
  for (auto edit = second.edits.rbegin(); edit != second.edits.rend(); ++edit) {
    if (map.touches(edit->span))
      return std::nullopt;
    const uint32_t at = map.original(edit->span.begin);
    both.edits.insert(both.edits.begin() + ptrdiff_t(map.before(edit->span.begin)),
                      {{at, at}, edit->text});
  }
  return both;
}

class Gate {
public:
  Gate(Unit &unit, size_t effort) : unit_(unit), left_(effort) {}

  bool exhausted() const { return left_ < unit_.effort(); }

  /// Rather a fix after which nothing else shows, as that is likelier to be what was meant.
  void judge(Diagnostic &target) {
    if (!isKnown(target.code, target.span.begin))
      return;
    std::optional<Proposal> best;
    for (const Proposal &proposal : std::exchange(target.proposals, {})) {
      Proposal tried = proposal;
      const Outcome outcome = attempt(target, tried);
      if (outcome == Clean || (outcome == Uncovers && !best))
        best = std::move(tried);
      if (outcome == Clean)
        break;
    }
    if (best && best->addsMessages)
      best->message += "; this changes what is sent";
    if (best)
      target.fixes.push_back(std::move(*best));
  }

private:
  enum Outcome : uint8_t { Clean, Uncovers, Fails };

  std::unique_ptr<Unit> recheck(std::string text) {
    // A new error must not hide among those that were cut off.
    const size_t capacity = unit_.diagnostics.capacity() * (unit_.diagnostics.full() ? 10 : 1);
    auto trial = std::make_unique<Unit>("", Decoded{std::move(text)}, capacity);
    trial->strict = unit_.strict;
    trial->execValues = unit_.execValues;
    PassSet passes = passesThrough(Pass::Sync);
    passes.add(unit_.ran);
    runPasses(*trial, passes);
    proposeRepairs(*trial);
    left_ -= std::min(left_, trial->effort());
    return trial;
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

  /// The proposal may grow.
  Outcome attempt(Diagnostic &target, Proposal &proposal, int round = 1) {
    if (exhausted())
      return Fails;
    const std::unique_ptr<Unit> trial = recheck(edited(unit_.source.text(), proposal.edits));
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
      return round < mostRounds ? extend(target, proposal, found, round) : Fails;
    }
    return outcome;
  }

  Outcome extend(Diagnostic &target, Proposal &proposal, const Diagnostic &found, int round) {
    const auto next = std::ranges::find(found.proposals, true, &Proposal::addsMessages);
    if (!proposal.addsMessages || next == found.proposals.end())
      return Fails;
    const std::optional<Proposal> both = composed(proposal, *next);
    return both ? attempt(target, proposal = *both, round + 1) : Fails;
  }

  Unit &unit_;
  size_t left_;
  std::set<std::pair<const Code *, uint32_t>> known_;
  bool knowsAll_ = false;
};

} // namespace

size_t effortForFixes(const Unit &unit) { return std::max(limits::fixEffort, 3 * unit.effort()); }

void confirmFixes(Unit &unit, size_t effort, Span within) {
  proposeRepairs(unit);
  std::vector<Diagnostic *> targets;
  for (Diagnostic &diagnostic : unit.diagnostics.all())
    if (!diagnostic.proposals.empty() && within.touches(diagnostic.span.begin))
      targets.push_back(&diagnostic);
  std::ranges::stable_sort(targets, {}, [](const Diagnostic *each) { return each->span.begin; });
  Gate gate(unit, effort);
  for (size_t i = 0; i < targets.size() && !gate.exhausted(); ++i)
    gate.judge(*targets[i]);
}

} // namespace sintegrity
