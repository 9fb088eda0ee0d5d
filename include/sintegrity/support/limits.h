#pragma once

#include <cstddef>

namespace sintegrity::limits {

/// Brackets of any kind inside one another. The parser and the passes recurse on nothing else.
inline constexpr size_t nesting = 2'000;
/// The table of joins is quadratic in this.
inline constexpr size_t levels = 8'192;
inline constexpr size_t fileBytes = size_t{128} << 20U;
/// Steps that the short form copies: into branches, and again for the uses of generic processes.
inline constexpr size_t copiedSteps = 500'000;
/// Unequal terms in a theory in which labels are inferred.
inline constexpr size_t distinctTerms = 65'536;
/// Each receive that widens a running level past 64 variables counts them all, as it copies them.
inline constexpr size_t joinedVariables = 25'000'000;
/// Steps of inference for a program, and more for each of its actions.
inline constexpr size_t inferenceSteps = 200'000'000;
inline constexpr size_t inferenceStepsPerAction = 200;
/// For checking the fixes of a file, in bytes of text: see `Unit::effort`.
inline constexpr size_t fixEffort = 2'000'000;
/// How many errors a run reports unless told otherwise.
inline constexpr size_t errors = 100;
/// The `n`s in an interface channel's name `x.n.n`, whose length the output repeats.
inline constexpr size_t portDepth = 1'000;

} // namespace sintegrity::limits
