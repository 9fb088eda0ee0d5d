// Programs with data, and what they send. This shares no code with the checker.
#pragma once

#include "sketch.h"

namespace payload {

using sketch::Expr;
using sketch::Messages;
using sketch::Outcome;

struct Step {
  /// To Ask is to have a new process add one. An Ask with two values passes them as a cell and as
  /// data. With three, the first picks in an `if` which of the others is sent. To Lend is to send
  /// `channel` to a new process, which sends it back. A Mistype gives `name` a bool under a
  /// condition. A Receive with a value adds that to what comes.
  enum Kind {
    Receive,
    Assign,
    Store,
    Send,
    Declassify,
    /// A `declassify` that binds nothing.
    Release,
    Regrade,
    If,
    For,
    While,
    Loop,
    Break,
    Call,
    Ask,
    /// Has a new process say, by a tag on the channel that it provides, if a secret is over 1.
    Test,
    Lend,
    Mistype,
    Stop
  };
  Kind kind = Regrade;
  /// What it binds.
  std::string name;
  std::string channel;
  /// A value; an index and a value; a condition; a last round; or the arguments.
  std::vector<Expr> values;
  std::vector<std::vector<Step>> blocks;
  size_t callee = 0;
};

/// It has the `channels`, the data parameters `u`, `v`, `s` and `t`, an array `xs`, and an enum's
/// value `k`.
struct Proc {
  /// Then `u` and `v` are public, `s` is at A, and `t` at B.
  bool hasFullHeader = false;
  bool keepsCell = false;
  std::vector<Step> body;
};

/// A level is the set of the secrets that it may know.
enum Level : unsigned { Public = 0, A = 1, B = 2 };

struct Program {
  /// The body of `f(u, v)`, which has `s`, `t` and `xs` too, and returns `u`.
  std::vector<Step> function;
  std::vector<Proc> procs;
  /// The levels of `ha`, `l` and `oa` are those of their messages, and not of their labels.
  bool hasMessageLevels = false;
  /// The confidentiality of the channel on which a Test is answered.
  Level answers = A;
};

struct Channel {
  std::string name;
  std::string type;
  Level confidentiality;
  Level integrity;
  /// How many values may come in. None for an output.
  int64_t values = 0;
};

/// The last two are one family, as the levels A and B are.
inline const std::vector<Channel> channels{
    {"p", "in", Public, Public, 4}, {"ha", "in", A, Public, 4},
    {"hb", "in", B, Public, 4},     {"hs", "in", A, A, 4},
    {"e", "bits", A, Public, 2},    {"l", "out", Public, Public},
    {"oa", "out", A, Public},       {"ob", "out", B, B},
    {"r", "tell", A, Public},       {"q", "bits", Public, Public, 2},
    {"m[0]", "out", A, Public},     {"m[1]", "out", B, Public}};

/// It mostly keeps its secrets.
Program generate(uint64_t seed);
std::string print(const Program &program);
/// What it sends. An endless run is cut short.
Outcome interpret(const Program &program, const Messages &inputs);

} // namespace payload
