#pragma once

#include "sintegrity/analysis/unit.h"
#include "sintegrity/tools/command.h"

#include <memory>

namespace sintegrity {

/// Gives the diagnostics of any number of units, in the form that `--format`, `--color` and
/// `--max-errors` ask for. Text goes to standard error at once.
class Reporter {
public:
  Reporter(const Arguments &arguments, const std::vector<std::string> &formats);
  Reporter(const Reporter &) = delete;
  Reporter &operator=(const Reporter &) = delete;
  ~Reporter();

  bool isText() const { return format_ == "text"; }
  size_t maxErrors() const { return maxErrors_; }
  void add(const Unit &unit);
  void addToSarif(const Source &source, const std::vector<Diagnostic> &diagnostics);
  /// For a file that could not be read or checked, and so is not accepted.
  void addFailure(const std::string &name, const std::string &message);
  /// The JSON or SARIF document, with `dumps` in it if there are any. In text, just `dumps`.
  std::string results(const std::string &dumps = "");

private:
  struct Entries;
  void printSummary(const Unit &unit, size_t shownErrors, bool cut);

  std::string format_;
  bool colour_;
  size_t maxErrors_;
  bool accepted_ = true;
  bool truncated_ = false;
  bool mentionedLeaks_ = false;
  std::unique_ptr<Entries> entries_;
};

} // namespace sintegrity
