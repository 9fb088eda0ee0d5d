// What users write for the environment to send. Each fault is a UsageError.
#pragma once

#include "sintegrity/runtime/run.h"

namespace sintegrity {

/// A word as typed, in NFC and without the white space around it.
std::string tidied(std::string_view word);
/// Appends `x=green,red` to the inputs.
void addInputs(Inputs &inputs, const std::string &assignment);
/// Appends `{"x": ["green", "red"]}` to the inputs.
void addInputsFromJson(Inputs &inputs, const std::string &fileName, const std::string &text);
/// Adds `x=0..7` to the ranges.
void addRange(std::map<std::string, std::pair<int64_t, int64_t>> &ranges,
              const std::string &assignment);
/// Adds `x,y` to the names.
void addNames(std::set<std::string> &names, const std::string &list);
/// Refuses inputs for a channel that the interface cannot have.
void checkChannels(const Run &run);

/// The level of that name, with or without its `#`. None for an empty name.
LevelId observerNamed(const Program &program, const std::string &name);
/// The levels of `a&b`, which must be the only value of its flag.
std::vector<LevelId> coalitionNamed(const Program &program, const std::vector<std::string> &values);

} // namespace sintegrity
