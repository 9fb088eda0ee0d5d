// What each kind of work takes from the budget. They follow its time or its memory, whichever is
// the greater.
#pragma once

#include <cstdint>

namespace sintegrity::expand::cost {

inline constexpr uint64_t action = 200;
inline constexpr uint64_t arm = 30;
inline constexpr uint64_t argument = 100;
inline constexpr uint64_t decision = 60;
inline constexpr uint64_t instance = 2'000;
inline constexpr uint64_t operation = 3;
inline constexpr uint64_t option = 100;
inline constexpr uint64_t slot = 3;
inline constexpr uint64_t state = 150;
inline constexpr uint64_t step = 10;
inline constexpr uint64_t type = 200;
/// For each type and option, each time that the classes of equal types are found again.
inline constexpr uint64_t classification = 40;

} // namespace sintegrity::expand::cost
