#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace sintegrity {

enum ExitCode : int {
  Success = 0,
  Rejected = 1,
  WrongCall = 2,
  LeakFound = 3,
  Undecided = 4,
  Interrupted = 130
};

/// Ends a command with its message and `WrongCall`. A fault in a program is never this.
struct UsageError : std::runtime_error {
  using runtime_error::runtime_error;
};

/// The command line, after parsing.
struct Arguments {
  std::map<std::string, std::vector<std::string>, std::less<>> flags;
  std::vector<std::string> operands;

  bool has(std::string_view flag) const { return flags.contains(flag); }
  /// Every value of a flag that repeats.
  std::vector<std::string> all(std::string_view flag) const;
  /// The last value given.
  std::string text(std::string_view flag, std::string_view otherwise = "") const;
  uint64_t number(std::string_view flag, uint64_t otherwise) const;
  /// One of `choices`; the first by default.
  std::string choice(std::string_view flag, const std::vector<std::string> &choices) const;
  /// The value that `--set` gives each constant.
  std::map<std::string, std::string> settings() const;
  /// The one operand.
  const std::string &file() const;
};

struct Flag {
  /// The long name, then perhaps a comma and a letter.
  std::string_view name;
  /// What its value is called; empty if it takes none.
  std::string_view value;
  std::string_view help;
};

inline constexpr Flag colourFlag{"color", "WHEN", "colour diagnostics: auto, always or never"};

inline constexpr Flag setFlag{"set", "NAME=VALUE", "give a 'const' another value (repeats)"};

/// `--help` and the man page are both made from this.
struct Command {
  std::string_view name;
  std::string_view operands;
  std::string_view summary;
  std::vector<Flag> flags;
  ExitCode (*run)(const Arguments &);
};

Command checkCommand();
Command explainCommand();
Command runCommand();
Command leaksCommand();
Command revealsCommand();
Command verifyCommand();
Command certifyCommand();
Command fmtCommand();
Command fixCommand();
Command lspCommand();
Command serveCommand();

/// `check` comes first.
std::vector<Command> allCommands();
std::string_view version();
/// All of `main`.
int runCommandLine(std::vector<std::string> words);

} // namespace sintegrity
