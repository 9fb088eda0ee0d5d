// Programs with values and cells, and what they send. This shares no code with the checker.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace sketch {

/// A number, a name, `!`, or an operator with its two operands.
struct Expr {
  std::string word;
  std::vector<Expr> operands;
};

struct Step {
  enum Kind { Receive, Assign, Send, Select, Regrade, Case, If, For, Call };
  Kind kind = Regrade;
  std::string channel;
  /// What it binds.
  std::string name;
  /// A value or a label; a condition; two bounds; or the arguments.
  std::vector<Expr> values;
  /// For a Case, one for each label.
  std::vector<std::vector<Step>> blocks;
  size_t callee = 0;
};

/// It has the channels `o`, `h`, `p`, `l` and `s`, the parameters `a` and `b`, and a local `c`.
struct Proc {
  /// Which of those three are cells.
  std::string cells;
  std::vector<Step> body;
};

/// `h` is a secret input and `p` a public one; `l` is a public output, and `o` and `s` secret ones.
struct Program {
  /// The members of the one enum.
  int64_t size = 2;
  std::vector<Proc> procs;
  /// A relay with a type parameter stands before `h`.
  bool relayed = false;
  /// Whoever hears `o` may regrade.
  bool paced = false;
};

/// Its values stay within their enum, and it mostly keeps its secrets.
Program generate(uint64_t seed);
std::string print(const Program &program);

using Messages = std::map<std::string, std::vector<std::string>>;
/// What it sends until an input runs out, or for a thousand calls. Here a cell is just a variable.
Messages interpret(const Program &program, const Messages &inputs);

} // namespace sketch
