#pragma once

#include <cstddef>
#include <cstdint>

namespace sintegrity::limits {

/// Brackets of any kind inside one another. The parser and the passes recurse on nothing else.
inline constexpr size_t nesting = 2'000;
/// The table of joins is quadratic in this.
inline constexpr size_t levels = 8'192;
inline constexpr size_t fileBytes = size_t{128} << 20U;
/// Steps that the rules judge beyond those written: copies that differ in more than the labels that
/// they select, and again the copies of generic processes.
inline constexpr size_t copiedSteps = 500'000;
/// Steps that `--dump-ir` writes out beyond those that the rules judge.
inline constexpr size_t dumpedSteps = 1'000'000;
inline constexpr size_t enumMembers = 65'536;
inline constexpr size_t familyMembers = 8'192;
inline constexpr size_t policyDepth = 2'000;
/// Constants that are being evaluated at once.
inline constexpr size_t constantNesting = 64;
/// The numbers or bools in one array, and in all the variables of one process.
inline constexpr size_t arrayWords = size_t{1} << 22U;
inline constexpr size_t frameWords = size_t{1} << 25U;

/// The fields of a record, with those of the records in it; and how deep those may lie.
inline constexpr size_t recordFields = 4'096;
inline constexpr size_t recordNesting = 100;
/// Calls of functions, and blocks of pure steps on data, inside one another.
inline constexpr size_t pureNesting = 500;

/// An editor is told of this many values of one name, and that there are more.
inline constexpr size_t shownValues = 1'024;
/// Lists of type arguments that are each made from the one before, as `T<E>` makes `T<E * 1>`.
inline constexpr size_t typeArgumentDepth = 100;
/// Unequal terms in a theory in which labels are inferred.
inline constexpr size_t distinctTerms = 65'536;
/// Each receive that widens a running level past 64 variables counts them all, as it copies them.
inline constexpr size_t joinedVariables = 25'000'000;
/// The budget that copying, inferring and explaining share, and more for each step of the text.
inline constexpr size_t work = 200'000'000;
inline constexpr size_t workPerStep = 1'000;
/// Once explaining has taken this, and four times what inference took, it seeks no more conflicts.
inline constexpr size_t explanation = 20'000'000;
/// For checking the fixes of a file, in bytes of text: see `Unit::effort`.
inline constexpr size_t fixEffort = 2'000'000;
/// The same for one error, beside eight readings of the text. `fix` has no such limit.
inline constexpr size_t fixPatience = 15'000;
/// Past this work, `check` offers a fix for a lone leak only if it halves the work.
inline constexpr size_t heavyWork = 8'000'000;
/// How many errors a run reports unless told otherwise.
inline constexpr size_t errors = 100;
/// The `n`s in an interface channel's name `x.n.n`, whose length the output repeats.
inline constexpr size_t portDepth = 1'000;

/// The work of `verify`: on terms and samples; and that of its solver, unless told otherwise.
inline constexpr size_t symbolicWork = 1'500'000'000;
inline constexpr size_t solverWork = 75'000'000;
/// What `verify` may hold at once: its terms, and the gates of one question to the solver.
inline constexpr size_t termBytes = size_t{400} << 20U;
inline constexpr size_t gates = 500'000;

/// The text of a core in a certificate. Coq takes about a minute for each megabyte.
inline constexpr size_t certifiedBytes = size_t{4} << 20U;

/// The runs that `reveals` counts. Each takes 4 bytes, and each view up to 70 more.
inline constexpr size_t countedRuns = size_t{1} << 28U;

/// The text of the messages that `run` keeps, for each million steps that it may take.
inline constexpr uint64_t transcriptBytes = 64U << 20U;
/// Of each kind, after a run.
inline constexpr size_t runWarnings = 20;

} // namespace sintegrity::limits
