// SINTEGRITY_PROGRAMS sets how many programs each property sees, and SINTEGRITY_SEED the first
// seed.
#pragma once

#include "model.h"
#include "sintegrity/leaks/leaks.h"
#include "sintegrity/passes/pipeline.h"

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

/// Stops at the first failure, and shows its program.
inline void forEachProgram(const std::function<void(const Sample &)> &property) {
  const uint64_t first = setting("SINTEGRITY_SEED", 1);
  for (uint64_t i = 0; i < setting("SINTEGRITY_PROGRAMS", 1'500); ++i) {
    const Sample sample{first + i};
    property(sample);
    ASSERT_FALSE(testing::Test::HasFailure()) << "seed " << sample.seed << ":\n" << sample.text;
  }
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

inline Inputs inputsRead(const Run &run) {
  Inputs inputs;
  for (const Words &words : observe(run, &Transcript::inputs, {}))
    inputs[words.channel].assign(words.words.begin(), words.words.end());
  return inputs;
}

} // namespace sintegrity
