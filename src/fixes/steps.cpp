#include "sintegrity/fixes/propose.h"

#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"

#include <algorithm>

namespace sintegrity {
namespace {

constexpr size_t mostRegrades = 4;
/// How many actions a proposal looks over, on one path.
constexpr size_t reach = 64;

Edit insertionBefore(const Source &source, const Action &action, const std::string &steps) {
  const uint32_t at = action.span.begin;
  return {{at, at}, steps + ";" + source.separatorBefore(at)};
}

class StepProposer {
public:
  /// `rich` starts what the path through `poor` lacks.
  StepProposer(const Unit &unit, ActionId caseAction, ActionId rich, ActionId poor)
      : source_(unit.source), program_(unit.program), types_(*unit.facts.types),
        typing_(*unit.facts.typing), case_(caseAction), rich_(rich), poor_(poor) {}

  void propose(Diagnostic &error) {
    // Where both do it, but in another order, more messages are no remedy.
    if (countAlike(pathFrom(rich_), rich_) <= countAlike(pathFrom(poor_), rich_))
      return;
    for (ActionId id = program_.actions[rich_].previous; id != case_;
         id = program_.actions[id].previous)
      receives_ += program_.actions[id].receives() ? 1 : 0;
    needed_ = countAlike(sinceLastReceive(rich_), rich_);
    occurrence_ = countAlike(sinceLastReceive(poor_), poor_);
    const std::string narrow = exchange(false);
    add(error, narrow);
    if (const std::string wide = exchange(true); wide != narrow)
      add(error, wide);
  }

private:
  using Path = std::vector<ActionId>;

  bool alike(ActionId a, ActionId b) const {
    return program_.actions[a].kind == program_.actions[b].kind &&
           program_.actions[a].channel.name == program_.actions[b].channel.name;
  }

  size_t countAlike(const Path &path, ActionId model) const {
    return std::ranges::count_if(path, [&](ActionId id) { return alike(id, model); });
  }

  /// As `sync` follows it.
  Path pathFrom(ActionId id) const {
    for (Path path{id};; path.push_back(id)) {
      const Action &action = program_.actions[id];
      if (path.size() == reach || (action.kind != Action::Case && !action.continues()))
        return path;
      id = action.continues() ? id.next()
                              : program_.branches[program_.smallestBranch(action)].actions[0];
    }
  }

  Path sinceLastReceive(ActionId id) const {
    Path path{id};
    while (!program_.actions[id = program_.actions[id].previous].receives())
      path.push_back(id);
    std::ranges::reverse(path);
    return path;
  }

  /// The first steps from `rich_` on that leave each type as it was: those on its channel, or on
  /// all. Empty if there are none.
  std::string exchange(bool onAll) const {
    // The type that each channel must get back to. One that is received must be used up.
    std::map<ChannelId, TypeId> due{{program_.actions[rich_].channel.id, typing_.type[rich_]}};
    std::vector<std::string> steps;
    for (const ActionId id : pathFrom(rich_)) {
      const Action &action = program_.actions[id];
      if (!onAll && !due.contains(action.channel.id))
        continue;
      if (action.kind != Action::Select && !action.receives())
        break;
      const bool isCase = action.kind == Action::Case;
      steps.push_back(spell(program_, action) + (isCase ? " { _ -> }" : ""));
      const TypeId wanted = due.try_emplace(action.channel.id, typing_.type[id]).first->second;
      const TypeId next = types_.after(
          types_.shape(typing_.type[id]),
          isCase ? program_.branches[program_.smallestBranch(action)].name : action.tag.name);
      if (wanted && next ? types_.equal(wanted, next) : wanted == next)
        due.erase(action.channel.id);
      if (action.binds())
        due[action.other.id] = {};
      if (due.empty())
        return joined(steps, "; ");
    }
    return "";
  }

  /// On each path from `id` that lacks the steps, finds the action before which they go.
  void findGaps(ActionId id, size_t receives, Path &gaps) const {
    for (;; id = id.next()) {
      const Action &action = program_.actions[id];
      if (action.receives() ? receives-- == 0 : !action.continues())
        break;
      if (action.continues())
        continue;
      for (const BranchId branch : action.branches)
        findGaps(program_.branches[branch].actions[0], receives, gaps);
      return;
    }
    const Path window = sinceLastReceive(id);
    if (countAlike(window, rich_) >= needed_)
      return;
    size_t seen = 0;
    const auto same = std::ranges::find_if(
        window, [&](ActionId each) { return alike(each, poor_) && ++seen == occurrence_; });
    gaps.push_back(same == window.end() ? id : *same);
  }

  /// What follows the case is shared, so steps for that go at the end of the branch.
  Edit insertion(const Branch &branch, const Action &gap, const std::string &steps) const {
    if (gap.span.begin < branch.extent.end)
      return insertionBefore(source_, gap, steps);
    const std::string_view text = source_.text(branch.extent);
    const bool open = text.ends_with(';') || text.ends_with("->") || text.ends_with("→");
    return {{branch.extent.end, branch.extent.end}, (open ? " " : "; ") + steps};
  }

  void add(Diagnostic &error, const std::string &steps) const {
    if (steps.empty())
      return;
    std::map<uint32_t, Edit> edits;
    std::vector<std::string> names;
    for (const BranchId id : program_.actions[case_].branches) {
      const Branch &branch = program_.branches[id];
      Path gaps;
      findGaps(branch.actions[0], receives_, gaps);
      for (const ActionId gap : gaps) {
        const Edit edit = insertion(branch, program_.actions[gap], steps);
        edits.emplace(edit.span.begin, edit);
      }
      if (!gaps.empty())
        names.push_back(quote(program_.spell(branch)));
    }
    if (edits.empty())
      return;
    Proposal &proposal = error.proposals.emplace_back();
    proposal.message = fmt::format("add '{}' after {}", clip(steps, 300), prose(names, "and"));
    proposal.addsMessages = true;
    for (const auto &[offset, edit] : edits)
      proposal.edits.push_back(edit);
  }

  const Source &source_;
  const Program &program_;
  const TypeGraph &types_;
  const Typing &typing_;
  ActionId case_;
  ActionId rich_;
  ActionId poor_;
  // The place of the parting on any path: after so many receives, where there are fewer actions
  // like `rich_` than needed, before this occurrence of one like `poor_`.
  size_t receives_ = 0;
  size_t needed_ = 0;
  size_t occurrence_ = 0;
};

void proposeRegrade(Diagnostic &error, const Unit &unit, ActionId action) {
  const Program &program = unit.program;
  // A place counts once a receive is found before it.
  std::vector<const Action *> places;
  size_t count = 0;
  ActionId id = action;
  for (size_t i = 0; i < reach && program.actions[id].previous; ++i) {
    const Action &step = program.actions[id];
    const bool afterReceive = program.actions[id = step.previous].receives();
    if (i == 0 || afterReceive || step.kind == Action::Case ||
        step.channel.id == program.actions[action].channel.id)
      places.push_back(&step);
    count = afterReceive ? places.size() : count;
  }
  for (size_t i = 0; i < std::min(count, mostRegrades); ++i)
    error.propose(fmt::format("insert 'regrade;' before '{}'", spell(program, *places[i])),
                  insertionBefore(unit.source, *places[i], "regrade"));
}

} // namespace

void proposeRepairs(Unit &unit) {
  for (const Failure &failure : std::exchange(unit.facts.failures, {})) {
    proposeRegrade(*failure.error, unit, failure.action);
    if (const auto &parting = failure.parting) {
      StepProposer(unit, parting->caseAction, parting->left, parting->right)
          .propose(*failure.error);
      StepProposer(unit, parting->caseAction, parting->right, parting->left)
          .propose(*failure.error);
    }
  }
}

} // namespace sintegrity
