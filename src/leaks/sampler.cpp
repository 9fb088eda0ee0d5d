#include "sampler.h"

#include <algorithm>

namespace sintegrity {
namespace {

/// Steps between two rounds of answers.
constexpr uint64_t stepsPerAnswer = 16;
constexpr size_t longestInput = 512;
/// A run stops once so many ports have joined, since to compare two runs is quadratic in them.
constexpr size_t mostComparedPorts = 64;

/// Gives both runs equally many inputs on each channel that the observer sees, and the same ones
/// where it sees the labels.
void makeAlike(const std::array<Run, 2> &runs, LevelId observer, std::array<Inputs, 2> &inputs) {
  for (auto &[channel, first] : inputs[0]) {
    if (viewOf(runs[0], channel, observer) == View::Hidden)
      continue;
    std::vector<std::string> &second = inputs[1][channel];
    const PortId port = portNamed(runs[1].configuration, channel);
    // The second run still waits where it could not take the word of the first.
    if (port && runs[1].configuration.ports[port].starved)
      first.resize(second.size());
    second.insert(second.end(), first.begin() + std::ssize(second), first.end());
  }
}

} // namespace

Sampler::Sampler(const Executable &code, std::vector<LevelId> observers, size_t depth,
                 const Leads &leads)
    : pool(code), code_(code), observers_(std::move(observers)), depth_(depth) {
  for (size_t side = 0; side < 2; ++side)
    leads_[side].assign(leads.labels[side].begin(), leads.labels[side].end());
}

/// The pairs grow longer, so that the first witness is a short one.
Sampler::Plan Sampler::nextPlan(uint64_t most) {
  const size_t round = pairs_ / observers_.size();
  Plan plan{observers_[pairs_++ % observers_.size()]};
  plan.length = std::min(depth_, 1 + random_.below(std::min(2 + round, longestInput)));
  plan.steps = std::min<uint64_t>(most / 4, (stepsPerInput_ * (plan.length + 1))
                                                << (round % 8 == 7 ? 3U : 0U));
  plan.change = size_t{1} << random_.below(3);
  for (size_t count = round % 3 == 2 ? 1 + random_.below(3) : 0; count > 0; --count)
    plan.palette.push_back(random_.below(UINT32_MAX));
  plan.followsLeads = round % 3 == 0;
  return plan;
}

std::string Sampler::draw(const Port &port, size_t side) {
  const Type &shape = code_.types.shape(port.type);
  if (!shape.isChoice())
    return code_.spell(Alphabet(code_, port.type).list().front());
  if (const auto &leads = leads_[side];
      plan_.followsLeads && !leads.empty() && random_.below(4) > 0)
    if (const std::string &word = leads[random_.below(leads.size())];
        Alphabet(code_, port.type).parse(word))
      return word;
  const size_t position =
      plan_.palette.empty() || random_.below(16) == 0
          ? random_.below(shape.options.size())
          : plan_.palette[random_.below(plan_.palette.size())] % shape.options.size();
  return code_.program.spell(code_.program.options[shape.options[position]]);
}

/// The next input on a port, given the inputs of the `first` run if this is the second.
std::optional<std::string> Sampler::answer(const Run &run, PortId id, const Inputs *first) {
  const Port &port = run.configuration.ports[id];
  const size_t next = run.script.transcript(id).inputs.size();
  const View view = viewOfNext(code_, port, plan_.observer);
  const std::string *model = nullptr;
  if (first)
    if (const auto words = first->find(port.name);
        words != first->end() && next < words->second.size())
      model = &words->second[next];
  if (!first || view == View::Hidden) {
    const auto [length, fresh] = lengths_.try_emplace(id, plan_.length);
    if (fresh && random_.below(6) == 0 && !port.isArgument)
      length->second = random_.below(plan_.length + 1);
    if (next >= length->second)
      return std::nullopt;
  } else if (!model) {
    return std::nullopt;
  }
  const bool fits = model && Alphabet(code_, port.type).parse(*model);
  if (first && view == View::Visible)
    return fits ? std::optional(*model) : std::nullopt;
  if (fits && random_.below(plan_.change) > 0)
    return *model;
  const Alphabet alphabet(code_, port.type);
  if (!alphabet.data())
    return draw(port, first ? 1 : 0);
  spent += 4 + alphabet.words() / 4;
  return pool.draw(run, port, model, plan_.palette, random_);
}

Run Sampler::play(const Inputs *first) {
  lengths_.clear();
  Run run(code_, {});
  const Configuration &state = run.configuration;
  const size_t lastPort = state.ports.size() + mostComparedPorts;
  for (bool goesOn = true; goesOn && state.steps < plan_.steps && state.ports.size() < lastPort &&
                           !run.portsTooDeep();) {
    goesOn = run.advanceTo(state.steps + stepsPerAnswer) == Status::OutOfSteps;
    for (const PortId id : state.ports.ids())
      if (state.ports[id].starved)
        if (std::optional<std::string> word = answer(run, id, first)) {
          run.supply(id, std::move(*word));
          goesOn = true;
        }
    spent += 1 + state.ports.size() / 8;
  }
  spent += state.steps + state.ports.size();
  return run;
}

/// The channels on which the outputs so far do not look alike, the earliest difference first.
std::vector<std::string> Sampler::differences(const std::array<Run, 2> &runs, View view) const {
  std::multimap<size_t, std::string> found;
  for (const Port &port : runs[0].configuration.ports) {
    if (viewOf(code_.lattice, port.label, plan_.observer) != view)
      continue;
    const std::vector<Said> &left = runs[0].transcript(port.name).outputs;
    const std::vector<Said> &right = runs[1].transcript(port.name).outputs;
    const auto [a, b] = std::ranges::mismatch(left, right, [&](const Said &x, const Said &y) {
      return lookAlike(code_.lattice, x, y, view, plan_.observer);
    });
    if (a != left.end() || b != right.end())
      found.emplace(a - left.begin(), port.name);
  }
  std::vector<std::string> channels;
  channels.reserve(found.size());
  for (auto &entry : found)
    channels.push_back(std::move(entry.second));
  return channels;
}

std::optional<Suspicion> Sampler::sample(bool paced, uint64_t most) {
  constexpr size_t mostTried = 3;
  plan_ = nextPlan(most);
  Run first = play(nullptr);
  // Long rounds need more steps to get through their inputs.
  if (first.configuration.steps >= plan_.steps &&
      std::ranges::all_of(first.script.inputs,
                          [&](const auto &entry) { return entry.second.size() < plan_.length; }))
    stepsPerInput_ = std::min<uint64_t>(2 * stepsPerInput_, 1024);
  Run second = play(&first.script.inputs);
  const std::array runs{std::move(first), std::move(second)};
  std::array inputs{runs[0].script.inputs, runs[1].script.inputs};
  makeAlike(runs, plan_.observer, inputs);
  spent += size_t{runs[0].configuration.ports.size()} * runs[1].configuration.ports.size() / 16;
  for (const View view : {View::Visible, View::Paced}) {
    std::vector<std::string> channels =
        view == View::Visible || paced ? differences(runs, view) : std::vector<std::string>();
    channels.resize(std::min(channels.size(), mostTried));
    for (std::string &channel : channels)
      if (Suspicion suspicion{plan_.observer, std::move(channel), inputs};
          trimToDifference(code_, suspicion, plan_.steps, spent))
        return suspicion;
  }
  return std::nullopt;
}

} // namespace sintegrity
