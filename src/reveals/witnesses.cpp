#include "allowance.h"
#include "runner.h"
#include "sintegrity/leaks/shrink.h"
#include "view_table.h"

namespace sintegrity::reveals {
namespace {

/// The view under each noise, with its likelihood.
template <class Seen> using Outcomes = std::vector<std::pair<Seen, double>>;

/// By how much a view is likelier under the first secrets: for each likelihood of a noise, how many
/// more such noises give it there.
using Surplus = std::map<double, int64_t, std::greater<>>;

/// The large parts cancel first, so that their rounding cannot hide a part that is rare.
double sumOf(const Surplus &surplus) {
  constexpr double rounding = 1e-13;
  double sum = 0;
  for (const auto &[odds, count] : surplus) {
    sum += odds * double(count);
    sum = std::abs(sum) < rounding * odds * double(std::abs(count)) ? 0 : sum;
  }
  return sum;
}

/// A noise for each of two secrets, whose view is likelier under that one. None if they give each
/// view with the same likelihood. Both lists have the same noises, in one order.
template <class Seen>
std::optional<std::array<size_t, 2>> contrast(const std::array<Outcomes<Seen>, 2> &outcomes,
                                              std::optional<std::array<double, 2>> &likelihoods) {
  std::map<Seen, Surplus> surpluses;
  for (size_t noise = 0; noise < outcomes[0].size(); ++noise)
    for (size_t side = 0; side < 2; ++side)
      surpluses[outcomes[side][noise].first][outcomes[0][noise].second] += side == 0 ? 1 : -1;
  std::map<Seen, double> leads;
  for (const auto &[view, surplus] : surpluses)
    leads[view] = sumOf(surplus);
  const auto leadOf = [&](const auto &outcome) { return leads[outcome.first]; };
  const auto first = std::ranges::max_element(outcomes[0], {}, leadOf);
  if (leadOf(*first) <= 0)
    return std::nullopt;
  std::array<double, 2> odds{};
  double total = 0;
  for (size_t noise = 0; noise < outcomes[0].size(); ++noise) {
    total += outcomes[0][noise].second;
    for (size_t side = 0; side < 2; ++side)
      odds[side] += outcomes[side][noise].first == first->first ? outcomes[0][noise].second : 0;
  }
  likelihoods = {odds[0] / total, odds[1] / total};
  return std::array{
      size_t(first - outcomes[0].begin()),
      size_t(std::ranges::min_element(outcomes[1], {}, leadOf) - outcomes[1].begin())};
}

/// Two runs as a witness, if the interpreter confirms that the observer tells them apart.
std::optional<Witness> replayed(const InputSpace &space, const Draw &first, const Draw &second) {
  Runner runner(space);
  Witness witness{.runs = {runner.replay(first), runner.replay(second)}};
  for (const auto &[channel, words] : viewsSideBySide(witness.runs, space.observer))
    if (words[0] != words[1]) {
      witness.channel = channel;
      return witness;
    }
  return std::nullopt;
}

std::optional<Refutation> refutationOf(const InputSpace &space, std::optional<Witness> witness) {
  if (!witness)
    return std::nullopt;
  Refutation found{std::move(witness->runs), witness->channel, {}, {{"", "run 1", "run 2", ""}}};
  for (const auto &[channel, words] : inputsSideBySide(found.runs))
    if (space.channels[space.find(channel)].role == InputChannel::Noise)
      addRows(found.rows, "noise on ", channel, words, "");
    else
      addRows(found.rows, "input on ", channel, words, "<- the secret");
  for (const auto &[channel, words] : viewsSideBySide(found.runs, space.observer))
    addRows(found.rows, space.observer.spell(space.code->program) + " sees on ", channel, words,
            channel == found.channel ? "<- the difference" : "");
  return found;
}

/// The same, with secrets that differ as little as they can while they agree on the expressions.
/// With noise the likelihoods would have to be counted again, so those stay as they are.
std::optional<Witness> witnessOf(const InputSpace &space, Allowance &allowance, const Draw &first,
                                 const Draw &second) {
  std::optional<Witness> witness = replayed(space, first, second);
  if (!witness || std::ranges::count(space.channels, InputChannel::Noise, &InputChannel::role) > 0)
    return witness;
  InputPair inputs{space.spell(first), space.spell(second)};
  const auto candidates = [&] {
    std::vector<InputPair> pairs;
    for (const auto &entry : inputs[0])
      if (space.channels[space.find(entry.first)].isUniform())
        addCloserPairs(inputs, entry.first, pairs);
    return pairs;
  };
  shrink(inputs, *witness, candidates, [&](const InputPair &pair, uint64_t /*steps*/) {
    const Draw other = space.parse(pair[1]);
    return allowance.valueOn(first) == allowance.valueOn(other) && Runner(space).run(other)
               ? replayed(space, first, other)
               : std::nullopt;
  });
  return witness;
}

/// Looks among random secrets for two that agree on the expressions, and differ in their views.
class Sampler {
public:
  Sampler(const InputSpace &space, const Question &question, Revelation &revelation)
      : space_(space), question_(question), revelation_(revelation),
        allowance_(space, question.allow, revelation.depth), runner_(space),
        draw_(space.channels.size()) {
    for (const std::vector<Instruction> &code : space.code->program.data.code)
      for (const Instruction &each : code)
        if (each.op == Instruction::Constant)
          constants_.push_back(each.constant);
  }

  void run(uint64_t noises) {
    noises_ = noises;
    const uint64_t budget =
        std::min<uint64_t>(std::max<uint64_t>(question_.maxRuns, 1'000), 100'000);
    for (uint64_t round = 0; revelation_.runs < budget && round < budget && !revelation_.witness;
         ++round) {
      goOn(question_, revelation_.runs, budget);
      if (round % 64 == 0)
        restart();
      else
        changeOneSecret();
      const auto [earlier, fresh] = classes_.try_emplace(allowance_.valueOn(draw_), draw_);
      if (!fresh)
        compare({earlier->second, draw_});
    }
  }

private:
  void restart() {
    classes_.clear();
    std::vector<int64_t> hints = constants_;
    for (size_t i = 0; i < draw_.size(); ++i) {
      space_.channels[i].fillAtRandom(draw_[i], random_, hints);
      hints.insert(hints.end(), draw_[i].words.begin(), draw_[i].words.end());
    }
  }

  /// Equal numbers, such as a right guess, are too rare to wait for, so the others are hints.
  void changeOneSecret() {
    const size_t i = random_.below(draw_.size());
    if (space_.channels[i].role != InputChannel::Secret)
      return;
    std::vector<int64_t> hints = constants_;
    for (const Sequence &other : draw_)
      hints.insert(hints.end(), other.words.begin(), other.words.end());
    Sequence fresh;
    space_.channels[i].fillAtRandom(fresh, random_, hints);
    if (!space_.channels[i].isUniform() || fresh.words.size() < 2 || random_.below(2) == 0) {
      draw_[i] = std::move(fresh);
      return;
    }
    const size_t word = random_.below(fresh.words.size());
    draw_[i].words[word] = fresh.words[word];
  }

  double setNoise(Draw &draw, uint64_t noise) const {
    double odds = 1;
    for (size_t i = 0; i < draw.size(); ++i)
      if (const InputChannel &channel = space_.channels[i]; channel.role == InputChannel::Noise) {
        channel.fill(draw[i], noise % uint64_t(channel.count()));
        noise /= uint64_t(channel.count());
        odds *= draw[i].odds;
      }
    return odds;
  }

  void compare(std::array<Draw, 2> draws) {
    std::array<Outcomes<Digest>, 2> outcomes;
    for (size_t side = 0; side < 2; ++side)
      for (uint64_t noise = 0; noise < noises_; ++noise, ++revelation_.runs) {
        const double odds = setNoise(draws[side], noise);
        const std::optional<Digest> view = runner_.run(draws[side]);
        if (!view)
          throw Incomplete{"some run neither ends nor provably goes quiet"};
        outcomes[side].emplace_back(*view, odds);
      }
    if (const auto noises = contrast(outcomes, revelation_.witnessLikelihoods)) {
      setNoise(draws[0], (*noises)[0]);
      setNoise(draws[1], (*noises)[1]);
      revelation_.witness = refutationOf(space_, witnessOf(space_, allowance_, draws[0], draws[1]));
    }
  }

  const InputSpace &space_;
  const Question &question_;
  Revelation &revelation_;
  Allowance allowance_;
  Runner runner_;
  Random random_;
  Draw draw_;
  uint64_t noises_ = 1;
  std::vector<int64_t> constants_;
  /// Under the present public input, the first draw with each value of the expressions.
  std::map<Digest, Draw> classes_;
};

} // namespace

void checkAllowance(const ViewTable &table, Allowance &allowance, const Question &question,
                    Revelation &revelation) {
  Odometer odometer(table.space, 0);
  DigestTable classes;
  std::vector<uint32_t> firstOfClass;
  for (uint64_t run = 0; run < table.views.size(); run += table.noises, odometer.advance(true)) {
    if (run % table.block == 0) {
      classes = {};
      firstOfClass.clear();
    }
    if (run / table.noises % 256 == 0)
      goOn(question, run, table.views.size());
    const uint32_t id = classes.idOf(allowance.valueOn(odometer.draw));
    if (id == firstOfClass.size())
      firstOfClass.push_back(run);
    const std::array<uint64_t, 2> starts{firstOfClass[id], run};
    const auto viewsFrom = [&](uint64_t start) {
      return std::span(table.views).subspan(start, table.noises);
    };
    if (std::ranges::equal(viewsFrom(starts[0]), viewsFrom(starts[1])))
      continue;
    std::array<Outcomes<uint32_t>, 2> outcomes;
    for (size_t side = 0; side < 2; ++side)
      for (uint64_t each = starts[side]; each < starts[side] + table.noises; ++each)
        outcomes[side].emplace_back(table.views[each], table.odds(each));
    if (const auto noises = contrast(outcomes, revelation.witnessLikelihoods)) {
      revelation.witness = refutationOf(
          table.space, witnessOf(table.space, allowance, table.space.draw(starts[0] + (*noises)[0]),
                                 table.space.draw(starts[1] + (*noises)[1])));
      if (!revelation.witness)
        throw Incomplete{
            "the interpreter does not confirm a witness, which is a fault of sintegrity"};
      return;
    }
  }
}

void sampleForWitness(const InputSpace &space, const Question &question, Revelation &revelation) {
  // Only a count over all noise shows that two likelihoods differ.
  constexpr double mostNoises = 16'384;
  double noises = 1;
  for (const InputChannel &channel : space.channels)
    noises *= channel.role == InputChannel::Noise ? channel.count() : 1;
  if (noises <= mostNoises && !space.channels.empty())
    Sampler(space, question, revelation).run(uint64_t(noises));
}

} // namespace sintegrity::reveals
