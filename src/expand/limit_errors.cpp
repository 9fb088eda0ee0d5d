#include "limit_errors.h"

#include "sintegrity/support/text.h"

namespace sintegrity::expand {

Diagnostic &LimitErrors::errorAt(Span span, const std::string &limit) {
  body.failed = true;
  return (proc.faulty ? silence_ : unit.diagnostics).report(code::limitExceeded, span, limit);
}

/// A running loop with over a million rounds still to go, or none.
ast::StepId LimitErrors::hugeLoop() const {
  for (const SlotId id : state.ids())
    if (const Slot &next = state[id];
        next.kind == Slot::Counter && slotOf(ast.loops[ast.steps[next.since].loop].counter) == id &&
        uint64_t(state[id.next()].value.number) - uint64_t(next.value.number) > 1'000'000)
      return next.since;
  return {};
}

void LimitErrors::report(const PastLimit &past) {
  body.cutShort = true;
  if (!past.help.empty()) {
    errorAt(state.step ? ast.steps[state.step].span : proc.span, past.limit).help(past.help);
    return;
  }
  const bool tooDeep = search_.isTooDeep();
  if (const StepId loop = tooDeep ? StepId() : hugeLoop()) {
    errorAt(ast.steps[loop].span, past.limit)
        .label("each round of this loop is a copy")
        .help("for many rounds, use 'while', or a bound that is data");
    return;
  }
  Diagnostic &error = errorAt(tooDeep ? ast.steps[state.step].span : proc.span, past.limit);
  std::string help = "a step is copied for each combination of the values that may still be read";
  try {
    if (!tooDeep)
      nameMultipliers(error);
  } catch (const PastLimit &) {
    // To find what is live takes work too, and none may be left.
  }
  for (const SlotId slot : state.ids())
    if (state[slot].kind == Slot::Counter &&
        ast.loops[ast.steps[state[slot].since].loop].counter == proc.locals[slot.index]) {
      const Step &loop = ast.steps[state[slot].since];
      error.note(loop.span, "each round of this loop is a copy");
      help.insert(0, "for many rounds, use 'while'; ");
    }
  if (state.step && ast.steps[state.step].call && proc.isTemplate) {
    error.note(ast.calls[ast.steps[state.step].call].span,
               "each new list of arguments here makes a copy");
    help = "a process that calls itself must come back to the same arguments; " + help;
  }
  error.help(
      tooDeep
          ? "what follows a case or a receive of a value is copied into each branch; a "
            "'regrade' or a call starts a new path"
          : help + ", so make large enums data, or finish with one value before the next comes");
}

/// Finds the step that has the most copies, and names the values in which those differ.
void LimitErrors::nameMultipliers(Diagnostic &error) {
  constexpr size_t mostSteps = 2'000;
  std::multimap<StepId, const Node *> binders;
  for (const Search::Fork &fork : search_.forks())
    if (const Node &node = graph.nodes[fork.node];
        node.role == ActionOrigin::Unbox || ast.steps[node.step].kind == Step::Receive)
      binders.emplace(node.step, &node);
  std::map<SlotId, size_t> held;
  std::map<SlotId, size_t> worst;
  StepId worstStep;
  double most = 2;
  const IdRange<StepId> steps = ast.stepsOf(proc);
  for (size_t i = 0; i < std::min(steps.size(), mostSteps); ++i) {
    const Step &step = ast.steps[steps[i]];
    const auto [first, last] = binders.equal_range(steps[i]);
    for (auto each = first; each != last; ++each)
      if (each->second->role == ActionOrigin::Unbox)
        held[each->second->channel] = each->second->links.size();
    std::erase_if(held, [&](const auto &entry) {
      return !isLive(entry.first, steps[i]) ||
             (step.kind == Step::Regrade && state[entry.first].isCell());
    });
    double copies = 1;
    for (const auto &entry : held)
      copies *= double(entry.second);
    if (copies >= most)
      std::tie(most, worst, worstStep) = std::tuple(copies, held, steps[i]);
    for (auto each = first; each != last; ++each)
      if (each->second->role != ActionOrigin::Unbox)
        held[slotOf(step.bound.id)] = each->second->links.size();
  }
  std::vector<std::string> factors;
  factors.reserve(worst.size());
  for (const auto &[slot, count] : worst)
    factors.push_back(fmt::format("'{}' ({})", ast.spell(ast.locals[proc.locals[slot.index]]),
                                  counted(count, "value")));
  if (worstStep)
    error.label("it is copied for each combination of " + prose(factors, "and"))
        .note(ast.steps[worstStep].span, "this step has the most copies");
}

} // namespace sintegrity::expand
