// What `run`, `leaks` and `reveals` share.
#pragma once

#include "reporter.h"
#include "sintegrity/leaks/leaks.h"

namespace sintegrity {

inline constexpr Flag execFlag{"exec", "CALL",
                               "start at that process, such as 'Bank[#alice, #bob]'"};

/// Checks the command's file, under its `--exec`. Null, with its errors reported, if it may not
/// run.
std::unique_ptr<Unit> loadForRunning(const Arguments &arguments, Reporter &reporter, bool unchecked,
                                     std::string_view purpose = "run it");
/// How a report writes the commands that replay a run of a file.
Replay replayOf(const Arguments &arguments, const std::string &path, bool unchecked = true);
/// Where there is nothing to draw, an earlier picture must not pass for this one.
void outdateDiagram(const Arguments &arguments, std::string_view why);

} // namespace sintegrity
