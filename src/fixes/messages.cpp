#include "proposers.h"
#include "sintegrity/errors/which_branch.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"

#include <algorithm>

namespace sintegrity {
namespace {

class StepProposer {
public:
  /// `rich` starts what the path through `poor` lacks.
  StepProposer(const Unit &unit, ActionId caseAction, ActionId rich, ActionId poor)
      : source_(unit.source), program_(unit.program), types_(*unit.facts.types),
        typing_(*unit.facts.typing), case_(caseAction), rich_(rich), poor_(poor) {}

  void propose(Diagnostic &error) {
    // If the poorer branch takes this action as often, only later, an added message cannot help.
    if (countAlike(program_, pathFrom(program_, rich_), rich_) <=
        countAlike(program_, pathFrom(program_, poor_), rich_))
      return;
    for (ActionId id = program_.actions[rich_].previous; id != case_;
         id = program_.actions[id].previous)
      receives_ += program_.actions[id].receives() ? 1 : 0;
    needed_ = countAlike(program_, sinceLastReceive(rich_), rich_);
    occurrence_ = countAlike(program_, sinceLastReceive(poor_), poor_);
    const Exchange narrow = exchange(false);
    add(error, narrow);
    if (const Exchange wide = exchange(true); wide.steps != narrow.steps)
      add(error, wide);
  }

private:
  using Path = ActionPath;

  /// Steps to add, and whether they send and receive.
  struct Exchange {
    std::string steps;
    bool sends = false;
    bool receives = false;
  };

  Path sinceLastReceive(ActionId id) const {
    Path path{id};
    while (!program_.actions[id = program_.actions[id].previous].receives())
      path.push_back(id);
    std::ranges::reverse(path);
    return path;
  }

  /// The first steps from `rich_` on that leave each type as it was: those on its channel, or on
  /// all. Empty if there are none.
  Exchange exchange(bool onAll) const {
    // The type that each channel must get back to. One that is received must be used up.
    std::map<ChannelId, TypeId> due{{program_.actions[rich_].channel, typing_.type[rich_]}};
    Exchange found;
    for (const ActionId id : pathFrom(program_, rich_)) {
      const Action &action = program_.actions[id];
      if (!onAll && !due.contains(action.channel))
        continue;
      if ((!action.selects() && !action.receives()) || program_.movesCell(action))
        break;
      const bool isCase = action.kind == Action::Case;
      found.steps += (found.steps.empty() ? "" : "; ") +
                     spell(program_, Cursor{id, {}}, "",
                           [&](const Word &name) { return program_.spell(name); }) +
                     (isCase ? " { _ -> }" : "");
      (action.receives() ? found.receives : found.sends) = true;
      const TypeId wanted = due.try_emplace(action.channel, typing_.type[id]).first->second;
      const TypeId next = types_.after(
          types_.shape(typing_.type[id]),
          isCase ? program_.branches[program_.smallestBranch(action)].name : action.tag);
      if (wanted && next ? types_.equal(wanted, next) : wanted == next)
        due.erase(action.channel);
      if (action.binds())
        due[action.bound] = {};
      if (due.empty())
        return found;
    }
    return {};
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
    if (countAlike(program_, window, rich_) >= needed_)
      return;
    size_t seen = 0;
    const auto same = std::ranges::find_if(window, [&](ActionId each) {
      return areAlike(program_, each, poor_) && ++seen == occurrence_;
    });
    gaps.push_back(same == window.end() ? id : *same);
  }

  /// What follows the case is shared, so steps for that go at the end of the branch.
  Edit insertion(const Branch &branch, const Action &gap, const std::string &steps) const {
    const Span step = program_.writtenStep(gap).span;
    return branch.extent.contains(step) ? insertionBefore(source_, step, steps)
                                        : appendedTo(source_, branch.extent, steps);
  }

  void add(Diagnostic &error, const Exchange &exchange) const {
    const std::string &steps = exchange.steps;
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
    proposal.series = Proposal::Messages;
    proposal.changesSent = exchange.sends;
    proposal.changesReceived = exchange.receives;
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
  // The place of the mismatch on any path: after so many receives, where there are fewer actions
  // like `rich_` than needed, before this occurrence of one like `poor_`.
  size_t receives_ = 0;
  size_t needed_ = 0;
  size_t occurrence_ = 0;
};

} // namespace

void proposeMessages(const Unit &unit, const Failure &failure) {
  const auto [caseAction, left, right, branches] = *failure.mismatch;
  const ActionOrigin origin = unit.program.originOf(caseAction);
  if (origin.role != ActionOrigin::Written || unit.ast.steps[origin.step].kind != ast::Step::Case)
    return;
  // It follows each path as a tree, and copies only steps that need no data.
  if (!unit.facts.data.datumsOf(failure.proc).empty())
    return;
  StepProposer(unit, caseAction, left, right).propose(*failure.error);
  StepProposer(unit, caseAction, right, left).propose(*failure.error);
}

} // namespace sintegrity
