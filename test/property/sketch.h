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
  /// To Ask is to get a value back from a new process, through a channel that travels. To Lend is
  /// to send `channel` to a new process, which sends it back.
  enum Kind { Receive, Assign, Send, Select, Regrade, Case, If, For, Call, Ask, Lend };
  Kind kind = Regrade;
  std::string channel;
  /// What it binds.
  std::string name;
  /// A value or a label; a condition; two bounds; or the arguments.
  std::vector<Expr> values;
  /// For a Case, one for each label.
  std::vector<std::vector<Step>> blocks;
  size_t callee = 0;
  /// The enum of a For that has no bounds, or the type argument of a Call.
  std::string type;
};

/// It has the channels `o`, `h`, `p`, `l`, `s` and `t`, the type parameter `E`, the parameters `a`
/// and `b`, a local `c`, and a local `k` that holds a name.
struct Proc {
  /// Which of `a`, `b`, `c` and `k` are cells.
  std::string cells;
  std::vector<Step> body;
};

/// `h` is a secret input and `p` a public one; `l` and `t` are public outputs, and `o` and `s`
/// secret ones.
struct Program {
  /// The members of the enum of numbers.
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
/// Enums of names. The first has them all, and the second the same in another order.
inline const Messages enums{
    {"tone", {"n0", "n1", "n2"}}, {"enot", {"n2", "n1", "n0"}}, {"edge", {"n2", "n0"}}};

struct Outcome {
  Messages outputs;
  /// An input ran out. Else it was cut short, after some dozens of calls.
  bool rests = false;
};

/// What it sends. Here a cell is just a variable, and a helper process just a function.
Outcome interpret(const Program &program, const Messages &inputs);

} // namespace sketch
