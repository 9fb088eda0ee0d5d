// The search for a leak. It gets the next output from both runs of a pair, and branches where a run
// needs an input: on each word that the environment may send, and on its sending none.
#include "searcher.h"

#include "releases.h"
#include "sintegrity/verify/verify.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// The solver comes after this share of the budget, and so many steps of its work count as one.
constexpr uint64_t shareBeforeSolver = 10;
constexpr uint64_t workPerStep = 8;

/// Pairs are taken cheapest first. An input counts for more than an output, which does not branch.
constexpr uint64_t inputCost = 8;
constexpr uint64_t firstEffort = 1'024;

/// How many steps the sampler may have used by now. The systematic search starts alone, as its
/// first witness is a shortest one. If it does not soon end, the sampler gets an equal share for a
/// while, and after that half as much.
uint64_t shareOfSampling(uint64_t systematic) {
  const auto beyond = [&](uint64_t steps) { return systematic - std::min(systematic, steps); };
  return beyond(3'000) / 8 + std::min<uint64_t>(beyond(40'000), 400'000) + beyond(440'000) * 3 / 8;
}

/// A fair run also spends steps on processes that the lazy one left alone.
uint64_t effortToConfirm(uint64_t steps) { return std::max<uint64_t>(256 * steps, 1'000'000); }

/// Seven bits to a byte, as most words of a state are small, or marks just below 2³².
std::string packed(const std::u32string &state) {
  std::string bytes;
  for (const char32_t each : state) {
    uint32_t word = each + 4;
    for (; word >= 0x80; word >>= 7U)
      bytes += char(word | 0x80U);
    bytes += char(word);
  }
  return bytes;
}

void repay(Pair &pair, size_t side, const std::string &channel, std::string_view word) {
  pair.runs[side].script.inputs[channel].emplace_back(word);
  std::vector<Said> &owed = pair.owed[side].at(channel);
  assert(!owed.empty() && "a debt that is paid is erased");
  owed.erase(owed.begin());
  if (owed.empty())
    pair.owed[side].erase(channel);
}

/// On a channel that the observer sees, both runs get equally many inputs.
void withhold(Pair &pair, size_t side, const std::string &channel) {
  pair.withheld[side].insert(channel);
  if (viewOf(pair.runs[side], channel, pair.observer) != View::Hidden)
    pair.withheld[1 - side].insert(channel);
}

/// Puts first each observer whose level is that of a channel which the checker blamed.
std::vector<LevelId> leadsFirst(const Executable &code, std::vector<LevelId> observers,
                                const Leads &leads) {
  std::set<LevelId> blamed;
  for (const Port &port : initialConfiguration(code, 0).ports)
    if (leads.channels.contains(port.name))
      blamed.insert(port.label.confidentiality);
  std::ranges::stable_sort(observers, {}, [&](LevelId level) { return !blamed.contains(level); });
  return observers;
}

std::set<LevelId> levelsOfMessages(const Program &program) {
  std::set<LevelId> levels;
  for (const Type &type : program.types)
    if (type.level)
      levels.insert(type.level);
  return levels;
}

/// Which run to answer first: the one that keeps the two closest together.
int urgency(const Pair &pair, size_t side, const NextOutput &outcome) {
  if (outcome.kind != NextOutput::NeedsInput)
    return 0;
  if (pair.owed[side].contains(outcome.silence.channel))
    return 4;
  if (viewOf(pair.runs[side], outcome.silence.channel, pair.observer) == View::Hidden)
    return 3;
  return pair.owed[side].empty() ? 1 : 2;
}

} // namespace

std::vector<LevelId> observersOf(const Executable &code, const Table<PortId, Port> &ports,
                                 LevelId only, std::set<Sight> &seen, LevelId floor) {
  const std::set<LevelId> ownLevels = levelsOfMessages(code.program);
  std::vector<bool> takesInput;
  for (const Port &port : ports)
    takesInput.push_back(trafficOf(code, port).inputs);
  std::vector<LevelId> levels;
  for (size_t i = code.program.levels.size(); i-- > 0;) {
    Sight sight;
    bool hasSecret = false;
    for (const Port &port : ports) {
      sight.push_back(viewOf(code.lattice, port.label, LevelId(i)));
      hasSecret =
          hasSecret ||
          (takesInput[sight.size() - 1] &&
           (ownLevels.empty() ? sight.back() != View::Visible
                              : seenInputs(code, port, port.initialType, {{LevelId(i)}}).notAll));
    }
    for (const LevelId own : ownLevels)
      sight.push_back(viewOf(code.lattice, View::Paced, own, LevelId(i)));
    if ((!only || only == LevelId(i)) && (!floor || code.lattice.below(floor, LevelId(i))) &&
        hasSecret && seen.insert(sight).second)
      levels.emplace_back(i);
  }
  return levels;
}

Searcher::Searcher(const Executable &code, const std::vector<LevelId> &observers,
                   const LeakSearch &options, const Leads &leads)
    : code_(code), depth_(options.depth), observerIsGiven_(options.observer), runner_(code),
      sampler_(code, leadsFirst(code, observers, leads), options.depth, leads),
      solverWork_(leads.isRejected ? std::min(options.maxSteps, LeakSearch().maxSteps) : 0) {
  blamed_ = leads.channels;
  std::vector<Port> speaking;
  for (const Port &port : initialConfiguration(code, 0).ports)
    if (trafficOf(code, port).outputs)
      speaking.push_back(port);
  for (const LevelId observer : observers)
    for (const Port &port : speaking)
      if (const View view = viewOf(code.lattice, port.label, observer); view != View::Hidden) {
        turns_.emplace(leads.channels.contains(port.name) ? 0 : 1, watches_.size());
        watches_.push_back({observer, view, port.name});
      }
}

uint64_t Searcher::advance(uint64_t steps, uint64_t most) {
  const uint64_t start = spent();
  while (!done() && spent() - start < std::min(steps, most)) {
    const uint64_t left = most - (spent() - start);
    limit_ = runner_.spent + std::min(left, UINT64_MAX - runner_.spent);
    if (solverWork_ > 0 && result_.cutByData && spent() > solverWork_ / shareBeforeSolver) {
      askTheSolver();
      continue;
    }
    const uint64_t sampled = sampler_.spent;
    // No one pair may be longer than the whole share, or it would starve the systematic search.
    // Where data is too large to try it all, there is nothing to prove, and so the sampler gets
    // more.
    const uint64_t share = turns_.empty()      ? UINT32_MAX
                           : result_.cutByData ? 3 * runner_.spent
                                               : shareOfSampling(runner_.spent);
    if (sampled >= share && !turns_.empty())
      takeTurn();
    else if (std::optional<Suspicion> suspicion =
                 sampler_.sample(!result_.witness, std::min(left, share)))
      if (const uint64_t cost = sampler_.spent - sampled; !adopt(std::move(*suspicion), cost))
        sampler_.spent += 4 * cost;
  }
  const uint64_t taken = std::min(spent() - start, most);
  result_.steps += taken;
  return taken;
}

/// Once the pool of values has failed, the solver looks for the data that flips a condition.
void Searcher::askTheSolver() {
  const uint64_t work = std::exchange(solverWork_, 0) / 2;
  for (const size_t depth : {2, 6}) {
    Claim claim{
        .source = Claim::Releases, .scope = {.depth = std::min(depth, depth_)}, .maxWork = work};
    if (observerIsGiven_ && !watches_.empty())
      claim.observer = {{watches_.front().observer}};
    if (code_.unit.effort() > work || depth_ == 0)
      return;
    const Verification found = verifyPolicy(code_, claim);
    sampler_.spent += found.work / workPerStep;
    for (const Judgement &each : found.observers)
      if (const std::optional<Refutation> &pair = each.refutation;
          pair && adopt({each.observer.members[0],
                         pair->channel,
                         {pair->runs[0].script.inputs, pair->runs[1].script.inputs}},
                        pair->runs[0].configuration.steps + pair->runs[1].configuration.steps))
        return;
    if (!found.isBounded)
      return;
  }
}

void Searcher::takeTurn() {
  assert(!turns_.empty());
  const auto [had, index] = turns_.extract(turns_.begin()).value();
  const Watch &watch = watches_[current_ = index];
  // Once there is a pacing leak, only a leak would be news.
  if (result_.witness && watch.view == View::Paced)
    return;
  const uint64_t start = runner_.spent;
  expand(next());
  if (!watch.pairs.empty())
    turns_.emplace(had + runner_.spent - start, index);
}

Pair Searcher::next() {
  Watch &watch = watches_[current_];
  assert(!watch.begun || !watch.pairs.empty());
  if (std::exchange(watch.begun, true))
    return std::move(watch.pairs.extract(watch.pairs.begin()).mapped());
  Run run(code_, {});
  run.script.watched = watch.channel;
  Pair pair{watch.observer, watch.view, {run, run}};
  pair.effort = firstEffort;
  runner_.spent += pair.weight();
  return pair;
}

LeakResult Searcher::result() const {
  LeakResult result = result_;
  result.outOfSteps |= !done() && !turns_.empty();
  return result;
}

void Searcher::push(Pair pair) {
  runner_.spent += pair.weight();
  const uint64_t cost = pair.cost;
  watches_[current_].pairs.emplace(cost, std::move(pair));
}

/// Whether an input that the observer does not see may still come on a port.
bool Searcher::isSecret(const Port &port, LevelId observer) {
  const auto [entry, fresh] =
      takesSecret_.try_emplace({code_.types.classOf(port.type), port.programProvides,
                                viewOf(code_.lattice, port.label, observer), observer});
  if (fresh)
    entry->second = seenInputs(code_, port, port.type, {{observer}}).notAll;
  return entry->second;
}

/// Whether a pair is worth exploring: its runs can still differ, and no earlier pair reached this
/// state with as few inputs. A state counts once for each `occasion`, since the state after an
/// output may be the very state that next needs an input.
bool Searcher::isNew(Pair &pair, Occasion occasion) {
  PairKey state = keyOf(pair, runner_);
  if (state.runs[0] == state.runs[1] && std::ranges::none_of(state.ports, [&](const Port *port) {
        return isSecret(*port, pair.observer);
      }))
    return false;
  const std::u32string key = std::u32string{pair.observer.index, occasion, char32_t(pair.view),
                                            char32_t(pair.joined), char32_t(state.runs[0].size())} +
                             state.runs[0] + state.runs[1];
  if (depth_ == LeakSearch::anyDepth)
    state.inputs.clear();
  auto &earlier = seen_[packed(key)];
  runner_.spent += key.size() / 16 + earlier.size();
  if (std::ranges::any_of(earlier, [&](const std::vector<size_t> &inputs) {
        return std::ranges::equal(inputs, state.inputs, std::less_equal());
      }))
    return false;
  result_.states += earlier.empty() ? 1 : 0;
  earlier.push_back(std::move(state.inputs));
  return true;
}

std::vector<Message> Searcher::messagesToTry(const Run &run, const Port &port) {
  if (Alphabet(code_, port.type).isListable())
    return Alphabet(code_, port.type).list();
  result_.cutByData = true;
  return sampler_.pool.likely(run, port);
}

/// The words that look like the one that a run is owed next.
std::vector<std::string> Searcher::answersInKind(const Pair &pair, size_t side,
                                                 const std::string &channel) {
  const Configuration &state = pair.runs[side].configuration;
  const Port &port = state.ports[portNamed(state, channel)];
  const Said &owed = pair.owed[side].at(channel).front();
  if (viewOfNext(code_, port, pair.observer) == View::Visible ||
      (pair.view == View::Paced && !(owed.uniform && code_.types.isUniform(port.type))))
    return {owed.word};
  std::vector<std::string> words;
  for (const Message &message : messagesToTry(pair.runs[side], port))
    words.push_back(code_.spell(message));
  if (!Alphabet(code_, port.type).isListable() && std::ranges::count(words, owed.word) == 0)
    words.push_back(owed.word);
  return words;
}

/// Runs one side to its next output, or to where there is a choice of input.
NextOutput Searcher::nextOutput(Pair &pair, size_t side) {
  Run &run = pair.runs[side];
  while (true) {
    const uint64_t left = limit_ - std::min(runner_.spent, limit_);
    NextOutput outcome =
        runner_.nextOutput(run, pair.joined ? pair.matched + 1 : 0, std::min(pair.effort, left));
    if (outcome.kind != NextOutput::NeedsInput)
      return outcome;
    const std::string &channel = outcome.silence.channel;
    const bool isOwed = pair.owed[side].contains(channel);
    if ((!isOwed && pair.withheld[side].contains(channel)) || runner_.staysSilent(run))
      return {NextOutput::Never};
    const auto words = isOwed ? answersInKind(pair, side, channel) : std::vector<std::string>();
    if (words.size() != 1)
      return outcome;
    repay(pair, side, channel, words.front());
  }
}

void Searcher::expand(Pair pair) {
  if (drain(pair))
    return;
  std::array<NextOutput, 2> outcome{};
  for (size_t side = 0; side < 2; ++side) {
    outcome[side] = pair.silent[side] ? NextOutput{NextOutput::Never} : nextOutput(pair, side);
    pair.silent[side] = outcome[side].kind == NextOutput::Never;
  }
  const auto any = [&](NextOutput::Kind kind) {
    return outcome[0].kind == kind || outcome[1].kind == kind;
  };
  if (any(NextOutput::BadInput) || !agreeSoFar(pair.runs, pair.observer) ||
      (pair.silent[0] && pair.silent[1]))
    return;
  if (!pair.joined && any(NextOutput::Output))
    return spread(std::move(pair));
  if (any(NextOutput::Paused)) {
    pair.cost += inputCost * pair.effort / firstEffort;
    pair.effort = std::min<uint64_t>(2 * pair.effort, UINT32_MAX);
    return push(std::move(pair));
  }
  if (!any(NextOutput::NeedsInput))
    return compare(std::move(pair));
  const size_t side = urgency(pair, 1, outcome[1]) > urgency(pair, 0, outcome[0]) ? 1 : 0;
  branch(std::move(pair), side, outcome[side].silence.channel);
}

/// The watched channel, say `x.1`, has just joined the interface. Neither `x.2` nor `x.1.1` can
/// join before it, so the watches for those two start from this pair.
void Searcher::spread(Pair pair) {
  const std::string channel = pair.channel();
  const auto watch = [&](const std::string &name) {
    Pair other = pair;
    other.runs[0].script.watched = other.runs[1].script.watched = name;
    other.cost += 2;
    if (isNew(other, Watching))
      push(std::move(other));
  };
  Traffic traffic;
  for (const Run &run : pair.runs)
    if (const PortId port = portNamed(run.configuration, channel)) {
      const Traffic own = trafficOf(code_, run.configuration.ports[port]);
      traffic.outputs |= own.outputs;
      traffic.channels |= own.channels;
    }
  if (const size_t dot = channel.rfind('.'); dot != std::string::npos)
    watch(fmt::format("{}.{}", channel.substr(0, dot), childNumber(channel) + 1));
  if (traffic.outputs && traffic.channels)
    watch(channel + ".1");
  pair.joined = true;
  if (traffic.outputs)
    push(std::move(pair));
}

void Searcher::compare(Pair pair) {
  assert(!(pair.silent[0] && pair.silent[1]) && "two silent runs cannot differ");
  if (pair.silent[0] || pair.silent[1] ||
      !lookAlike(code_.lattice, watchedOutputs(pair.runs[0])[pair.matched],
                 watchedOutputs(pair.runs[1])[pair.matched], pair.view, pair.observer))
    return report(pair);
  ++pair.matched;
  ++pair.cost;
  if (isNew(pair, Matched))
    push(std::move(pair));
}

void Searcher::report(const Pair &pair) {
  Suspicion suspicion{pair.observer, pair.channel(), {}};
  for (size_t side = 0; side < 2; ++side) {
    suspicion.inputs[side] = pair.runs[side].script.inputs;
    for (const auto &[channel, inputs] : pair.owed[side])
      for (const Said &input : inputs)
        suspicion.inputs[side][channel].emplace_back(input.word);
  }
  const uint64_t steps = pair.runs[0].configuration.steps + pair.runs[1].configuration.steps;
  if (!agreeForEver(code_, suspicion.inputs, pair.observer, firstEffort + 16 * steps,
                    runner_.spent)) {
    // States leave out what a later release depends on, so another pair like this one might agree.
    result_.cutByData = true;
  } else if (!adopt(std::move(suspicion), steps)) {
    result_.outOfSteps = true;
    runner_.spent += effortToConfirm(steps) / 16;
  }
}

/// The lowest observer that sees where the runs differ.
LevelId Searcher::lowestFor(const Suspicion &suspicion, uint64_t steps) const {
  const Run start(code_, {});
  const std::optional<Witness> witness = levelsOfMessages(code_.program).empty()
                                             ? std::nullopt
                                             : confirm(code_, suspicion, effortToConfirm(steps));
  if (witness && !witness->silence[0] && !witness->silence[1])
    if (const LevelId own =
            witness->runs[0].transcript(witness->channel).outputs[witness->index].level;
        own && code_.lattice.below(own, suspicion.observer))
      return code_.lattice.join(
          own, start.configuration.ports[rootPort(start.configuration, witness->channel)]
                   .label.integrity);
  return lowestObserver(start, suspicion.channel, suspicion.observer);
}

/// Makes a suspicion the result, if the interpreter confirms it. It took `steps` to show.
bool Searcher::adopt(Suspicion suspicion, uint64_t steps) {
  LevelId lowest = lowestFor(suspicion, steps);
  // To a lower observer, what this one sees as an output may be a release.
  if (!std::ranges::includes(releasesTo(Run(code_, {}), suspicion.observer),
                             releasesTo(Run(code_, {}), lowest)))
    lowest = suspicion.observer;
  // The runs must stay a witness for an observer that was asked for.
  if (!observerIsGiven_)
    suspicion.observer = lowest;
  std::optional<Witness> witness = confirm(code_, suspicion, effortToConfirm(steps));
  // The same runs may also differ, and as plainly, on a channel that the checker blamed.
  for (const Watch &watch :
       witness && !blamed_.contains(witness->channel) ? std::span(watches_) : std::span<Watch>())
    if (blamed_.contains(watch.channel) && watch.observer == lowest && watch.view == witness->view)
      if (std::optional<Witness> other = confirm(
              code_, {suspicion.observer, watch.channel, suspicion.inputs}, 4 * steps + 10'000)) {
        witness = std::move(other);
        break;
      }
  if (!witness)
    return false;
  witness->observer = lowest;
  result_.witness = std::move(witness);
  return true;
}

/// Queues a copy of the pair for each word that a run may get next on a channel.
template <class Then>
void Searcher::answerEachWay(const Pair &pair, size_t side, const std::string &channel,
                             const Then &then) {
  const auto addChild = [&](uint64_t cost, const auto &change) {
    result_.outOfSteps |= runner_.spent >= limit_;
    if (runner_.spent >= limit_)
      return;
    Pair child = pair;
    child.cost += cost;
    child.flooded = {};
    change(child);
    then(child);
    push(std::move(child));
  };
  if (pair.owed[side].contains(channel)) {
    for (const std::string &word : answersInKind(pair, side, channel))
      addChild(0, [&](Pair &child) { repay(child, side, channel, word); });
    return;
  }
  const Run &run = pair.runs[side];
  const Port &port = run.configuration.ports[portNamed(run.configuration, channel)];
  const bool seen = viewOf(code_.lattice, port.label, pair.observer) != View::Hidden;
  if (run.transcript(channel).inputs.size() >= depth_) {
    result_.cutByDepth = true;
    return;
  }
  for (const Message &message : messagesToTry(run, port))
    addChild(inputCost, [&](Pair &child) {
      child.runs[side].script.inputs[channel].emplace_back(code_.spell(message));
      if (seen)
        child.owed[1 - side][channel].push_back(said(code_, port, message));
    });
}

void Searcher::branch(Pair pair, size_t side, const std::string &channel) {
  if (!isNew(pair, Branching))
    return;
  const std::array flooded = std::exchange(pair.flooded, {});
  answerEachWay(pair, side, channel, [&](Pair &child) { child.flooded = flooded; });
  if (pair.owed[side].contains(channel) || pair.silent[1 - side])
    return;
  pair.silent[side] = true;
  withhold(pair, side, channel);
  push(std::move(pair));
}

/// A queue that grows towards a process which waits for an input would make each state new. So that
/// input is decided now, though no output needs it yet. False if there is no such queue.
bool Searcher::drain(Pair &pair) {
  const std::array flooded = std::exchange(pair.flooded, {});
  for (size_t side = 0; side < 2; ++side) {
    Run &run = pair.runs[side];
    const PortId port = flooded[side] ? runner_.blockerOf(run, flooded[side]) : PortId();
    if (!port)
      continue;
    const std::string channel = run.configuration.ports[port].name;
    const bool isOwed = pair.owed[side].contains(channel);
    const auto given = run.script.inputs.find(channel);
    if ((!isOwed && pair.withheld[side].contains(channel)) ||
        (given != run.script.inputs.end() &&
         given->second.size() > run.transcript(channel).inputs.size()))
      continue;
    answerEachWay(pair, side, channel,
                  [&](Pair &child) { runner_.relieve(child.runs[side], flooded[side]); });
    if (!isOwed) {
      withhold(pair, side, channel);
      push(std::move(pair));
    }
    return true;
  }
  return false;
}

} // namespace sintegrity
