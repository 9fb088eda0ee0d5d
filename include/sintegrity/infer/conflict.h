// Why no labels fit: the premises that clash, as plain data.
#pragma once

#include "sintegrity/kernel/dependencies.h"
#include "sintegrity/kernel/security.h"

#include <algorithm>
#include <array>
#include <optional>

namespace sintegrity::infer {

/// The premise or the written label from which a constraint comes.
struct Origin {
  enum Kind : uint8_t {
    // Of the header of `callee`, as `action` or a root uses it.
    AtLeast,       ///< a label is no lower than it is written
    AtMost,        ///< and no higher
    Theory,        ///< the terms satisfy the relation numbered `slot`
    WellFormed,    ///< e ⊑ c
    BelowProvided, ///< ⟨cᵢ,eᵢ⟩ ⊑ ⟨c,e⟩
    Body,          ///< what the callee's body asks of its header
    // Of `action`.
    Derive,   ///< `datum` is above its source numbered `slot`
    Branch,   ///< a condition on data raises the running level
    Learn,    ///< a receive raises the running level
    Pass,     ///< data is below the parameter in `slot`
    Child,    ///< the new channel is below the provided one
    Regrade,  ///< the callee starts above the running integrity
    Carry,    ///< a sent channel has its carrier's label
    Forward,  ///< both channels have one label
    Protocol, ///< c = e, as the continuations differ
    Send,     ///< the running level is below the channel's label
    Disclose, ///< so is the data that is sent
    InStep,   ///< `left` and `right` match, unless a rule of ~ drops one
  };
  Kind kind;
  /// Which half of a label, where the kind tells them apart.
  bool integrity = false;
  /// Both are none at a root, which nothing calls.
  ProcId proc;
  ActionId action;
  ProcId callee;
  /// Which label of the callee's header.
  uint32_t slot = 0;
  /// The value of what is written, where it is the same in each use.
  Security value;
  ActionId left;
  ActionId right;
  std::array<BranchId, 2> branches;
  /// One of those two, where the premise is only that it is dropped.
  ActionId dropped;
  DatumId datum;
  /// What is written is no label, but the level of the message that `action` sends or receives.
  bool ofMessage = false;

  bool isWritten() const { return kind == AtLeast || kind == AtMost; }
  bool ofHeader() const {
    return isWritten() || kind == Theory || kind == WellFormed || kind == BelowProvided ||
           kind == Body;
  }
  /// Whether it only says how high a level is, and so forbids nothing.
  bool raises() const { return kind == Derive || kind == Branch || kind == Learn; }
};

/// One premise on the path of a secret.
struct Link : Origin {
  /// The `Body` link of the call in which this lies.
  std::optional<size_t> within;
  /// For a `Body`: the labels of the header by which the secret goes in, and comes out.
  std::optional<uint32_t> from;
  std::optional<uint32_t> to;
};

/// The last link at which the level of a message bounds the secret, or null.
inline const Link *boundOfMessage(const std::vector<Link> &path) {
  const auto found = std::find_if(path.rbegin(), path.rend(), [](const Link &link) {
    return link.kind == Origin::AtMost && link.ofMessage;
  });
  return found == path.rend() ? nullptr : &*found;
}

struct Conflict {
  ProcId root;
  /// Premises that cannot all hold, though any fewer can, in the order of the flow. Empty if
  /// finding them took too long.
  std::vector<Link> path;
  /// The one that is most likely the mistake.
  size_t blamed = 0;
};

} // namespace sintegrity::infer
