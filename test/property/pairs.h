// Pairs of runs of a program with data, and whether an observer tells them apart.
#pragma once

#include "sample.h"

namespace sintegrity {

inline std::vector<std::string> randomWords(const payload::Channel &channel, size_t count,
                                            Random &random) {
  std::vector<std::string> words(count);
  for (std::string &word : words)
    word = std::to_string(random.below(channel.values));
  return words;
}

inline Inputs randomInputs(Random &random) {
  Inputs inputs;
  for (const payload::Channel &channel : payload::channels)
    if (channel.values > 0)
      inputs[channel.name] =
          randomWords(channel, random.below(4) == 0 ? random.below(4) : 8, random);
  return inputs;
}

inline View viewBy(payload::Level observer, const payload::Channel &channel) {
  return (channel.confidentiality & ~observer) == 0 ? View::Visible
         : (channel.integrity & ~observer) == 0     ? View::Paced
                                                    : View::Hidden;
}

inline bool agreeAsFarAsBothGo(const std::vector<std::string> &a,
                               const std::vector<std::string> &b) {
  const auto [left, right] = std::ranges::mismatch(a, b);
  return left == a.end() || right == b.end();
}

/// Whether the observer tells apart two runs whose inputs and releases look alike.
inline bool tellsApart(payload::Level observer, payload::Outcome a, payload::Outcome b) {
  if (observer != payload::A && !agreeAsFarAsBothGo(a.outputs["r"], b.outputs["r"]))
    return false;
  return std::ranges::any_of(payload::channels, [&](const payload::Channel &channel) {
    const View view = viewBy(observer, channel);
    const std::vector<std::string> &left = a.outputs[channel.name];
    const std::vector<std::string> &right = b.outputs[channel.name];
    const bool lacks =
        (a.rests && left.size() < right.size()) || (b.rests && right.size() < left.size());
    return view != View::Hidden &&
           (lacks || (view == View::Visible && !agreeAsFarAsBothGo(left, right)));
  });
}

/// Runs on for a while.
inline payload::Outcome outcomeOf(Run &run) {
  payload::Outcome outcome;
  outcome.rests = run.advanceTo(400) != Status::OutOfSteps;
  for (const Words &words : observe(run, &Transcript::outputs, {}))
    outcome.outputs[words.channel].assign(words.words.begin(), words.words.end());
  return outcome;
}

/// By random pairs of runs, whose outcomes `run` gives.
template <class Runner> bool pairsShowLeak(uint64_t seed, unsigned pairs, const Runner &run) {
  Random random(seed);
  for (unsigned pair = 0; pair < pairs; ++pair) {
    const auto observer = payload::Level(pair % 3);
    const Inputs first = randomInputs(random);
    Inputs second = randomInputs(random);
    for (const payload::Channel &channel : payload::channels)
      if (const View view = viewBy(observer, channel); channel.values > 0 && view != View::Hidden)
        second[channel.name] = view == View::Visible
                                   ? first.at(channel.name)
                                   : randomWords(channel, first.at(channel.name).size(), random);
    if (tellsApart(observer, run(first), run(second)))
      return true;
  }
  return false;
}

} // namespace sintegrity
