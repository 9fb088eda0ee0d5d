// SINTEGRITY_PROGRAMS sets how many programs each property sees, and SINTEGRITY_SEED the first
// seed. SINTEGRITY_SAVE names a folder to write the programs to.
#pragma once

#include "model.h"
#include "payload.h"
#include "sintegrity/leaks/leaks.h"
#include "sintegrity/passes/pipeline.h"
#include "sketch.h"

#include <fstream>
#include <gtest/gtest.h>

namespace sintegrity {

inline uint64_t setting(const char *name, uint64_t otherwise) {
  const char *value = std::getenv(name);
  return value ? std::stoull(value) : otherwise;
}

inline std::string verdictOf(const Unit &unit) {
  for (const PassInfo &info : allPasses())
    if (unit.diagnostics.errorCount(info.pass) > 0)
      return std::string(nameOf(info.pass));
  return "accepted";
}

struct Sample {
  uint64_t seed;
  model::Program model = model::generate(seed);
  std::string text = model::print(model);
  std::unique_ptr<Unit> unit = check("generated", text);
};

/// With any share of its annotations left out, and now and then a `regrade`.
inline std::string shortened(const Sample &sample) {
  return model::print(sample.model, 0,
                      {sample.seed, 25 * (sample.seed % 4 + 1), 5 * (sample.seed % 3)});
}

/// A program with values and cells.
struct ValueSample {
  uint64_t seed;
  sketch::Program sketch = sketch::generate(seed);
  std::string text = sketch::print(sketch);
  std::unique_ptr<Unit> unit = check("generated", text);
};

/// A program with data.
struct DataSample {
  uint64_t seed;
  payload::Program program = payload::generate(seed);
  std::string text = payload::print(program);
  std::unique_ptr<Unit> unit = check("generated", text);
};

/// Stops at the first failure, and shows its program.
template <class Kind = Sample, class Property> void forEachProgram(const Property &property) {
  const uint64_t first = setting("SINTEGRITY_SEED", 1);
  for (uint64_t i = 0; i < setting("SINTEGRITY_PROGRAMS", 1'500); ++i) {
    const Kind sample{first + i};
    if (const char *folder = std::getenv("SINTEGRITY_SAVE"))
      std::ofstream(fmt::format("{}/{}.sint", folder, sample.seed)) << sample.text;
    property(sample);
    ASSERT_FALSE(testing::Test::HasFailure()) << "seed " << sample.seed << ":\n" << sample.text;
  }
}

/// For a search that ends at its last find: the seeds at which it found something before, and then
/// all up to `last`, in case a generator has changed.
inline std::vector<uint64_t> seedsAfter(std::vector<uint64_t> fruitful, uint64_t last) {
  for (uint64_t seed = 1; seed <= last; ++seed)
    fruitful.push_back(seed);
  return fruitful;
}

inline bool hasMergedBranches(const Unit &unit) {
  return std::ranges::any_of(unit.program.actions,
                             [](const Action &action) { return bool(action.merged); });
}

inline Findings search(const Executable &code) {
  return searchForLeaks(code, {.maxSteps = 40'000});
}

inline std::vector<std::string_view> outputsOn(const Run &run, const std::string &channel) {
  for (const Words &words : observe(run, &Transcript::outputs, {}))
    if (words.channel == channel)
      return words.words;
  return {};
}

/// A run that goes on must have sent all that the text does before it is cut short.
inline void expectOutputs(const Run &run, sketch::Outcome wanted,
                          std::initializer_list<const char *> channels) {
  for (const char *channel : channels) {
    const std::vector<std::string_view> sent = outputsOn(run, channel);
    std::vector<std::string> words(sent.begin(), sent.end());
    if (!wanted.rests)
      words.resize(std::min(words.size(), wanted.outputs[channel].size()));
    EXPECT_EQ(words, wanted.outputs[channel]) << channel;
  }
}

inline Inputs inputsRead(const Run &run) {
  Inputs inputs;
  for (const Words &words : observe(run, &Transcript::inputs, {}))
    inputs[words.channel].assign(words.words.begin(), words.words.end());
  return inputs;
}

/// Given the inputs that one program reads in a random run, the other sends what it does. Their
/// steps may differ, so runs that are cut short compare on their common prefix.
inline void expectSameMessages(const Unit &a, const Unit &b, uint64_t seed) {
  const std::array code{Executable(a), Executable(b)};
  Run guess(code[0], {}, seed, true);
  guess.advanceTo(60);
  std::array runs{Run(code[0], inputsRead(guess)), Run(code[1], inputsRead(guess))};
  const bool ended = runs[0].advanceTo(200) != Status::OutOfSteps;
  const bool bothEnded = runs[1].advanceTo(ended ? 2'000 : 200) != Status::OutOfSteps && ended;
  EXPECT_EQ(bothEnded, ended);
  EXPECT_EQ(runs[1].script.error, "");
  for (const Port &port : runs[0].configuration.ports) {
    // A dump has no families, and gives each member a plain name in its place.
    const PortId place = runs[0].configuration.ports.idOf(port);
    const std::string &other =
        port.name.ends_with(']') ? runs[1].configuration.ports[place].name : port.name;
    std::array words{outputsOn(runs[0], port.name), outputsOn(runs[1], other)};
    const size_t common = std::min(words[0].size(), words[1].size());
    for (size_t side = 0; side < 2 && !ended; ++side)
      words[side].resize(common);
    EXPECT_EQ(words[0], words[1]) << port.name;
  }
}

} // namespace sintegrity
