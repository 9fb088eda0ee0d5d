// Sorts and data as text.
#pragma once

#include "sintegrity/core/sort.h"

#include <optional>

namespace sintegrity {

/// `a number`, `an array of 4 bools`
std::string describeSort(const Sorts &sorts, SortId id);

/// `int`, `[bool; 4]`
std::string spellSort(const Sorts &sorts, SortId id);

/// `-3`, `true`, `[1,2,3]`, `{a:1,b:true}`
std::string spellData(const Sorts &sorts, SortId id, std::span<const int64_t> words);

/// The inverse, with spaces allowed. None unless the text is of that sort.
std::optional<std::vector<int64_t>> parseData(const Sorts &sorts, SortId id, std::string_view text);

} // namespace sintegrity
