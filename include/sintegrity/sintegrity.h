// The public interface of the sintegrity library. Every other header is internal.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sintegrity {

/// An error or a warning. Lines and columns count from 1, and the end is exclusive.
struct Finding {
  bool isError = true;
  /// A stable name, which `sintegrity explain` takes.
  std::string code;
  std::string pass;
  std::string message;
  unsigned line = 1;
  unsigned column = 1;
  unsigned endLine = 1;
  unsigned endColumn = 1;
  /// All of it as the command prints it, with excerpts, notes and help.
  std::string rendered;
};

struct Verdict {
  bool accepted = false;
  /// The check stops soon after 100 errors, and keeps about as many warnings.
  std::vector<Finding> diagnostics;
};

/// Checks a program, in any encoding that the command reads. Any thread may call it, at any
/// time, static destructors too; the calls take turns. The deepest nesting allowed needs 2 MB of
/// stack. It does not throw `std::bad_alloc`: it rejects the program, with `limit-exceeded`.
Verdict checkText(std::string_view text, std::string_view fileName = "<text>");

struct PolicyVerdict {
  enum Result { Rejected, Proved, Refuted, Undecided };
  Result result = Rejected;
  /// What `checkText` gives. The policy of a rejected program is not looked at.
  Verdict checked;
  /// What `sintegrity verify` prints; and that, as its JSON. Both are empty for a rejected program.
  std::string report;
  std::string json;
};

/// Checks a program, and proves its release policy for every observer. It may be called as
/// `checkText` may. It takes some seconds at most, and gives one result on every machine.
PolicyVerdict verifyText(std::string_view text, std::string_view fileName = "<text>");

} // namespace sintegrity
