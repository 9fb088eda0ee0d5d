// Two runs as a table, and the commands that replay them, for each report that has a witness.
#pragma once

#include "sintegrity/runtime/run.h"

#include <functional>

namespace sintegrity {

/// What a row is about, what each of two runs has there, and a remark if that matters.
using WitnessRow = std::array<std::string, 4>;
using WordPair = std::array<std::vector<std::string>, 2>;

/// The words on one channel. A long list is cut to where it first differs from the other, and of
/// large data only the elements that differ get a row, as `db[3].age`. A row that differs gets the
/// remark.
void addRows(std::vector<WitnessRow> &rows, std::string_view prefix, const std::string &channel,
             const WordPair &words, std::string_view remark);
/// The inputs of both runs on each channel, but for a `close` that both end with.
std::map<std::string, WordPair> inputsSideBySide(std::span<const Run> runs);
/// What an observer sees of the outputs of one run, or of two, on each channel that has any.
std::map<std::string, WordPair> viewsSideBySide(std::span<const Run> runs,
                                                const Observer &observer);
std::string renderTable(const std::vector<WitnessRow> &rows);

/// How a report writes the commands that replay a run. With no `command`, it writes none.
struct Replay {
  std::string command;
  /// The `--exec` under which the search ran, if any.
  std::string entry;
  /// Writes inputs that are too long for a command to a file, and gives its name, or nothing.
  std::function<std::string(const std::string &json)> save{};
};
std::string renderReplay(std::span<const Run> runs, const Replay &replay);

} // namespace sintegrity
