// The actions of a body, and what each kind of action has and does.
#pragma once

#include "sintegrity/core/ids.h"
#include "sintegrity/support/names.h"

#include <algorithm>
#include <array>
#include <string_view>

namespace sintegrity {

/// One action of a body. Bodies lie in preorder: an action that goes on is followed by the next id,
/// and a branch is a range. `kinds` says which fields each kind has; the others stay none.
struct Action {
  enum Kind : uint8_t {
    /// Sends a tag, or one piece of data.
    Select,
    /// The same, on a channel that declassifies. Its result is what it has released; of a tag, the
    /// id of its name.
    Release,
    Send,
    Receive,
    Wait,
    /// Receives data.
    Input,
    Case,
    Close,
    Forward,
    Spawn,
    /// A tail call to the rest of the body, which keeps the registers.
    Regrade,
    /// A run of pure steps.
    Compute,
    /// Has the branches `true` and `false`. Those that go on alike Jump to one Merge after both.
    If,
    /// Has a branch for each tag that a Release may have given. Any other number takes the first.
    Switch,
    Jump,
    Merge,
    Stop,
    /// Stands where an error cut the body short.
    Hole
  };
  enum Field : uint16_t {
    Channel = 1U << 0U,
    Given = 1U << 1U,
    Bound = 1U << 2U,
    Tag = 1U << 3U,
    Branches = 1U << 4U,
    Callee = 1U << 5U,
    Operands = 1U << 6U,
    Result = 1U << 7U,
    Instructions = 1U << 8U,
    ToMerge = 1U << 9U,
    FromIf = 1U << 10U,
    Tail = 1U << 11U
  };
  /// What another process can tell of it. Of a Silent one, nothing.
  enum Effect : uint8_t { Sends, Receives, Calls, Silent, Halts };
  enum Successor : uint8_t { Next, OneBranch, ItsMerge, Nothing };
  struct Description {
    Kind kind;
    std::string_view name;
    Effect effect;
    Successor successor;
    unsigned fields;
  };
  // clang-format off
  static constexpr std::array<Description, 18> kinds{{
    {Select,  "select",  Sends,    Next,      Channel | Tag | Operands},
    {Release, "release", Sends,    Next,      Channel | Tag | Operands | Result},
    {Send,    "send",    Sends,    Next,      Channel | Given},
    {Receive, "receive", Receives, Next,      Channel | Bound},
    {Wait,    "wait",    Receives, Next,      Channel},
    {Input,   "input",   Receives, Next,      Channel | Result},
    {Case,    "case",    Receives, OneBranch, Channel | Branches},
    {Close,   "close",   Halts,    Nothing,   Channel},
    {Forward, "forward", Halts,    Nothing,   Channel | Given | Tail},
    {Spawn,   "spawn",   Calls,    Next,      Bound | Callee | Operands | Tail},
    {Regrade, "regrade", Calls,    Next,      Bound | Callee | Operands | Tail},
    {Compute, "compute", Silent,   Next,      Instructions},
    {If,      "if",      Silent,   OneBranch, Operands | Branches},
    {Switch,  "switch",  Silent,   OneBranch, Operands | Branches},
    {Jump,    "jump",    Silent,   ItsMerge,  ToMerge},
    {Merge,   "merge",   Silent,   Next,      Operands | FromIf},
    {Stop,    "stop",    Halts,    Nothing,   0},
    {Hole,    "hole",    Halts,    Nothing,   0},
  }};
  // clang-format on

  Kind kind = Hole;
  /// Marks both halves of a tail call, which is a call and a Forward.
  bool tail = false;

  /// For a Merge, the first Jump to it.
  ActionId previous;
  /// The channel acted on.
  ChannelId channel;
  /// The channel that is sent or forwarded to `channel`.
  ChannelId given;
  ChannelId bound;
  Name tag;
  IdRange<BranchId> branches;
  /// Where there are fewer branches than labels, the node that has the labels.
  LabelNodeId merged;
  CallId call;
  /// The fields from Operands to FromIf, which few actions have.
  Id<DataAction> data{0};

  const Description &description() const { return kinds[kind]; }
  bool has(Field field) const { return (description().fields & field) != 0; }
  bool binds() const { return has(Bound); }
  bool selects() const { return has(Tag); }
  bool sends() const { return description().effect == Sends; }
  bool receives() const { return description().effect == Receives; }
  bool calls() const { return description().effect == Calls; }
  bool isSilent() const { return description().effect == Silent; }
  bool forks() const { return description().successor == OneBranch; }
  /// Whether data picks its branch.
  bool tests() const { return forks() && isSilent(); }
  bool continues() const { return description().successor == Next; }
};

static_assert(std::ranges::all_of(Action::kinds, [](const Action::Description &each) {
  return &Action::kinds[each.kind] == &each;
}));

} // namespace sintegrity
