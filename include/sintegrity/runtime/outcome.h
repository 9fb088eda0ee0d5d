// What a run came to, as an observer sees it.
#pragma once

#include "sintegrity/runtime/run.h"
#include "sintegrity/support/json.h"

namespace sintegrity {

/// Runs that a report shows, each with inputs that replay it.
Json toJson(const std::vector<Run> &runs);
Json toJson(const Run &run, Status status, LevelId observer);
/// The outputs on each channel, then the status.
std::string toText(const Run &run, Status status, LevelId observer);

} // namespace sintegrity
