#pragma once

#include "sintegrity/analysis/unit.h"

namespace sintegrity::ide {

/// For the offset of each name that stands for data: its sort and level there, as in `int[#alice]`.
/// Copies may differ. In a function there is only the sort.
std::map<uint32_t, std::set<std::string>> dataByOffset(const Unit &unit);

} // namespace sintegrity::ide
