#include "limit_errors.h"

#include "sintegrity/support/text.h"

namespace sintegrity::expand {

Diagnostic &LimitErrors::errorAt(Span span, const std::string &limit) {
  body_.failed = true;
  return (proc_.faulty ? silence_ : unit_.diagnostics).report(code::limitExceeded, span, limit);
}

/// The running loops whose bounds are known, the outermost first.
std::vector<LimitErrors::RunningLoop> LimitErrors::runningLoops() const {
  std::vector<RunningLoop> loops;
  for (const SlotId id : state_.ids())
    if (const Slot &next = state_[id];
        next.kind == Slot::Counter &&
        body_.slotOf(ast_.loops[ast_.steps[next.since].loop].counter) == id)
      loops.push_back(
          {next.since, uint64_t(state_[id.next()].value.number) - uint64_t(next.value.number)});
  for (const Frame &frame : compilation_.frames)
    for (const Frame::Loop &loop : frame.loops)
      if (loop.roundsLeft > 0)
        loops.push_back({loop.round, loop.roundsLeft, frame.call});
  return loops;
}

/// Whether the cases and the receives of values on this path have many combinations of arms.
bool LimitErrors::hasManyCopies() const {
  constexpr double many = 100;
  double copies = 1;
  for (const Search::Fork &fork : search_.forks())
    if (const Node &node = graph_.nodes[fork.node]; node.kind != Action::If)
      copies *= double(node.links.size());
  return copies >= many;
}

void LimitErrors::blameLoop(const RunningLoop &loop, const std::string &limit) {
  Diagnostic &error =
      errorAt(ast_.steps[loop.step].span, limit)
          .label("each round of this loop is a copy")
          .help("for many rounds, use 'while' in a process, or a bound that is data, such as "
                "'[1000000][0]'");
  if (!loop.call.empty())
    error.note(loop.call, "in this call");
}

void LimitErrors::report(const PastLimit &past) {
  constexpr uint64_t fewRounds = 10;
  constexpr uint64_t hugeRounds = 1'000'000;
  body_.cutShort = true;
  const Span here = state_.step ? ast_.steps[state_.step].span : proc_.span;
  if (!past.help.empty()) {
    errorAt(here, past.limit).help(past.help);
    return;
  }
  if (search_.isTooDeep()) {
    errorAt(here, past.limit)
        .help("what follows a case or a receive of a value is copied into each branch; a "
              "'regrade' or a call starts a new path");
    return;
  }
  const std::vector<RunningLoop> loops = runningLoops();
  const auto longest = std::ranges::max_element(loops, {}, &RunningLoop::roundsLeft);
  const uint64_t rounds = loops.empty() ? 0 : longest->roundsLeft;
  const bool isInCall = compilation_.frames.size() > 1;
  const bool mayRecurse = state_.step && ast_.steps[state_.step].call && proc_.isTemplate;
  if (rounds <= hugeRounds && (hasManyCopies() || mayRecurse || (loops.empty() && !isInCall)))
    blameCopies(errorAt(proc_.span, past.limit), mayRecurse);
  else if (rounds < fewRounds && isInCall)
    errorAt(compilation_.frames[1].call, past.limit)
        .help("each call is a copy of its function; keep a result that is needed twice in a "
              "variable");
  else
    blameLoop(*longest, past.limit);
}

void LimitErrors::blameCopies(Diagnostic &error, bool mayRecurse) {
  std::string help = "a step is copied for each combination of the values that may still be read";
  try {
    nameMultipliers(error);
  } catch (const PastLimit &) {
    // To find what is live takes work too, and none may be left.
  }
  const std::vector<RunningLoop> loops = runningLoops();
  for (const RunningLoop &loop : loops)
    error.note(ast_.steps[loop.step].span, "each round of this loop is a copy");
  if (!loops.empty())
    help.insert(0, "for many rounds, use 'while'; ");
  if (mayRecurse) {
    error.note(ast_.calls[ast_.steps[state_.step].call].span,
               "each new list of arguments here makes a copy");
    help = "a process that calls itself must come back to the same arguments; " + help;
  }
  error.help(help + ", so make large enums data, or finish with one value before the next comes");
}

/// Finds the step that has the most copies, and names the values in which those differ.
void LimitErrors::nameMultipliers(Diagnostic &error) {
  constexpr size_t mostSteps = 2'000;
  std::multimap<StepId, const Node *> binders;
  for (const Search::Fork &fork : search_.forks())
    if (const Node &node = graph_.nodes[fork.node];
        node.role == ActionOrigin::Unbox || ast_.steps[node.step].kind == Step::Receive)
      binders.emplace(node.step, &node);
  std::map<SlotId, size_t> held;
  std::map<SlotId, size_t> worst;
  StepId worstStep;
  double most = 2;
  const IdRange<StepId> steps = ast_.stepsOf(proc_);
  for (size_t i = 0; i < std::min(steps.size(), mostSteps); ++i) {
    const Step &step = ast_.steps[steps[i]];
    const auto [first, last] = binders.equal_range(steps[i]);
    for (auto each = first; each != last; ++each)
      if (each->second->role == ActionOrigin::Unbox)
        held[each->second->channel] = each->second->links.size();
    std::erase_if(held, [&](const auto &entry) {
      return !body_.isLive(state_, entry.first, steps[i]) ||
             (step.kind == Step::Regrade && state_[entry.first].isCell());
    });
    double copies = 1;
    for (const auto &entry : held)
      copies *= double(entry.second);
    if (copies >= most)
      std::tie(most, worst, worstStep) = std::tuple(copies, held, steps[i]);
    for (auto each = first; each != last; ++each)
      if (each->second->role != ActionOrigin::Unbox)
        held[body_.slotOf(step.bound.id)] = each->second->links.size();
  }
  std::vector<std::string> factors;
  factors.reserve(worst.size());
  for (const auto &[slot, count] : worst)
    factors.push_back(fmt::format("'{}' ({})", ast_.spell(ast_.locals[proc_.locals[slot.index]]),
                                  counted(count, "value")));
  if (worstStep)
    error.label("it is copied for each combination of " + prose(factors, "and"))
        .note(ast_.steps[worstStep].span, "this step has the most copies");
}

} // namespace sintegrity::expand
