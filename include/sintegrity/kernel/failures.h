// How a core can break a rule, as plain data. `errors` puts these into words.
#pragma once

#include "sintegrity/kernel/entailment.h"

#include <array>

namespace sintegrity {

struct LatticeFailure {
  /// `second` is an ancestor of `first` that is not earlier; or else the two have no join.
  bool isAncestor;
  LevelId first;
  LevelId second;
  /// Which ancestor it is; or else the least upper bounds that compete.
  size_t position = 0;
  std::vector<LevelId> bounds{};
};

struct SessionFailure {
  enum Kind : uint8_t {
    WrongAction,
    UnknownLabel,
    MissingBranches,
    Gone,
    LeftOpen,
    Rebound,
    GivesProvided,
    SentAlongItself,
    NotProvided,
    TypeMismatch
  };
  /// Which of the action's channels it is about.
  enum Subject : uint8_t { Channel, Given, Argument };

  Kind kind;
  ActionId action;
  /// The type that the channel has, and the one that it should have.
  TypeId type{};
  TypeId wanted{};
  Subject subject = Channel;
  size_t argument = 0;
  /// The branch whose label is unknown, unless it is that of a Select.
  BranchId branch{};
  /// The action after which the channel is gone.
  ActionId consumer{};
  std::vector<std::pair<ChannelId, TypeId>> open{};
};

/// The parts of a premise that do not hold. Empty if it holds.
struct Unproved : std::vector<Inequality> {
  /// Of a premise about two labels, the halves that fail.
  bool confidentiality = false;
  bool integrity = false;
};

struct SecurityFailure {
  enum Premise : uint8_t {
    // Σ₃, for the label in the slot `position`; and the relation `position` of `exec`'s theory.
    LabelWellFormed,
    BelowProvided,
    ExecSatisfiesTheory,
    // Of an action. `position` is that of a relation, an argument or a data parameter.
    MaySend,
    LabelKeepsProtocol,
    CarrierLabel,
    ForwardLabel,
    SatisfiesTheory,
    ArgumentLabel,
    ChildBelowParent,
    RegradesWithinIntegrity,
    DataSend,
    DataSendUnderSecret,
    DataPass
  };
  Premise premise;
  Unproved unproved;
  ActionId action{};
  size_t position = 0;
};

/// The point at which no rule of `~` relates two branches of a case.
struct Mismatch {
  ActionId caseAction;
  ActionId left;
  ActionId right;
  /// The branches in which those two paths start.
  std::array<BranchId, 2> branches;
};

struct SyncFailure : Mismatch {
  /// The sends on the left after which the two sides had gone different ways in one protocol.
  std::vector<ActionId> partings;
};

/// What every core must satisfy, whatever the text was. To break one is a fault of `expand`.
enum class Invariant : uint8_t {
  /// Each id names an entry of its table, and belongs to its own process or theory.
  Ids,
  /// Each action and type has the fields of its kind.
  Fields,
  /// Each body is a tree in preorder, and each Jump leads to a Merge of an `if` around it.
  Preorder,
  /// No channel has two binders.
  BoundOnce,
  /// Operands and results have the sorts that instructions, types and parameters ask for.
  Sorts,
  /// The brackets of pure code match, each Break lies in a loop, and each Return in a function.
  Brackets,
  /// No loop writes its counter or its bound, so each ends.
  LoopsEnd,
  /// Each register that is read has been assigned on every way.
  Assigned,
  /// Each Jump brings the same channels, bound before the `if`, at equal types.
  MergeChannels,
  /// A `regrade` leaves each piece of data in its register.
  RegradeInPlace,
  /// Each label of a fork leads to a branch that was judged for its type.
  Arms,
  /// A tag in a merged branch goes on as the judged one does.
  MergedTags,
  /// The code in a merged branch makes each variable from what the judged code does.
  MergedCode,
  /// Only a used channel declassifies, and only by its whole type.
  Releases
};
inline constexpr std::array<std::string_view, 14> invariantNames{
    "ids",      "fields",      "preorder",    "bound-once",     "sorts",
    "brackets", "loops-end",   "assigned",    "merge-channels", "regrade-in-place",
    "arms",     "merged-tags", "merged-code", "releases"};

struct Malformed {
  Invariant invariant;
  /// None for a header, and for the tables that all processes share.
  ActionId action{};
};

} // namespace sintegrity
