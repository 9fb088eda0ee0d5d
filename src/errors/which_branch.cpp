#include "sintegrity/errors/which_branch.h"

#include "sintegrity/errors/divergence.h"

#include <algorithm>

namespace sintegrity {
namespace {

class CopyFinder {
public:
  explicit CopyFinder(const Unit &unit) : program_(unit.program) {
    for (const ActionId id : program_.actions.ids()) {
      const Action &action = program_.actions[id];
      if (action.call && program_.isRegrade(action))
        regrades_.try_emplace(program_.callee(action).actions[0], id);
      if (unit.facts.typing->verdict[id] == Typing::Holds && !program_.movesCell(action))
        holding_.try_emplace({program_.originOf(action).step, action.kind}, id);
    }
  }

  ActionId holdingCopyOf(const Action &action) const {
    const auto found = holding_.find({program_.originOf(action).step, action.kind});
    return found == holding_.end() ? ActionId() : found->second;
  }

  /// From the start of the written body, through each `regrade` on the way.
  ActionPath pathTo(ActionId id) const {
    ActionPath path;
    while (id) {
      path.push_back(id);
      const auto regrade = regrades_.find(id);
      id = regrade == regrades_.end() ? program_.actions[id].previous : regrade->second;
    }
    std::ranges::reverse(path);
    return path;
  }

private:
  const Program &program_;
  /// By the first action of each part, a `regrade` that calls it.
  std::map<ActionId, ActionId> regrades_;
  std::map<std::pair<ast::StepId, Action::Kind>, ActionId> holding_;
};

} // namespace

Edit appendedTo(const Source &source, Span branch, const std::string &steps) {
  const std::string_view text = source.text(branch);
  const bool open = text.ends_with(';') || text.ends_with("->") || text.ends_with("→");
  return {{branch.end, branch.end}, (open ? " " : "; ") + steps};
}

void noteFailingBranches(const Unit &unit, const std::map<ActionId, Diagnostic *> &errors) {
  const Program &program = unit.program;
  if (errors.empty() || !program.isShort)
    return;
  const CopyFinder copies(unit);
  for (const auto &[id, error] : errors) {
    const ActionId other = copies.holdingCopyOf(program.actions[id]);
    if (!other)
      continue;
    const ActionPath failing = copies.pathTo(id);
    const ActionPath holding = copies.pathTo(other);
    const auto [left, right] = std::ranges::mismatch(failing, holding);
    if (left == failing.begin() || left == failing.end() || right == holding.end())
      continue;
    const Divergence divergence = divergenceOf(
        program, left[-1], {ActionPath(left, failing.end()), ActionPath(right, holding.end())});
    error->note(divergence.span,
                fmt::format("this is so {}, and not {}", divergence.when[0], divergence.when[1]));
    if (error->code != &code::channelLeftOpen)
      continue;
    error->help(
        "each way to this step must leave the same channels open; finish them on that way too");
    if (error->proposals.empty() || !divergence.branch)
      continue;
    // The waits that were proposed for the shared step belong in the one branch.
    Proposal &waits = error->proposals.front();
    const std::string &text = waits.edits[0].text;
    waits.message += " " + divergence.when[0];
    waits.edits = {appendedTo(unit.source, program.ast.blocks[divergence.branch].extent,
                              text.substr(0, text.rfind(';')))};
  }
}

} // namespace sintegrity
