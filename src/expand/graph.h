// One body with its copies shared: a node for each action in each state.
#pragma once

#include "key.h"
#include "sintegrity/kernel/dependencies.h"
#include "sintegrity/values/assembler.h"
#include "state.h"

#include <optional>
#include <unordered_map>

namespace sintegrity::expand {

using NodeId = Id<struct Node>;
using LinkId = Id<struct Link>;
using PartId = Id<struct PartTag>;

/// A channel that a call passes.
struct Argument {
  SlotId slot;
  TypeId type;
  Span span;
};

/// A register, with the name and the place under which an action reads or binds it.
using DataSlot = Ref<RegisterId>;

struct NodeData {
  /// For a Merge, all data that is live.
  std::vector<DataSlot> operands;
  DataSlot result;
  CodeId code;
  /// Equal for code in which each variable is made from the same ones.
  Id<CodeSummary> summary;
  /// For an If and its Merges, the block whose condition it tests.
  ast::BlockId block;
  std::vector<Assembler::Probe> probes;
  /// Those of a call, if they name members of a family.
  IdRange<TermId> terms;
};

struct Node {
  Action::Kind kind = Action::Hole;
  ActionOrigin::Role role = ActionOrigin::Written;
  /// A Spawn that stands for both halves of a tail call.
  bool tail = false;

  /// It breaks its protocol, which the session rules will report at its own step.
  bool illTyped = false;
  /// It lies where steps are copied, so it may have the shape of another.
  bool shared = false;
  ast::StepId step;
  Span span;
  SlotId channel;
  /// The channel that is given or bound. For a `regrade`, the one that has just released.
  SlotId other;
  TypeId channelType;
  TypeId otherType;
  /// What a Select sends, or the name of a new box or member.
  Name label;
  ProcId callee;
  IdRange<Id<Argument>> arguments;
  Id<NodeData> data{0};
  /// One for each label of a fork; one for another action that goes on, and for a `regrade`.
  IdRange<LinkId> links;

  // Known once all that follows is.
  PartId part;
  Shape shape;
  /// Equal for nodes that come out the same, labels included. None unless it is shared.
  LabelNodeId exact;
  /// The actions, and the most cases on a path, from here on, with one branch of each shape.
  uint32_t size = 0;
  uint32_t depth = 0;
  /// The Merges at which paths from here stop, as their If lies before. Sizes do not count those.
  IdRange<Id<NodeId>> exits;

  bool forks() const { return Action::kinds[kind].successor == Action::OneBranch; }
  /// Whether it calls a process that is made of what follows.
  bool callsPart() const { return role == ActionOrigin::Regrade || role == ActionOrigin::Stop; }
};

struct Link {
  NodeId to;
  IdRange<DecisionId> decisions;
  /// Out of a Case: its label, and the written branch if there is one.
  Word label;
  ast::BlockId block;
};

class Graph {
public:
  explicit Graph(Program &program, const std::optional<TypeGraph> &types)
      : program_(program), types_(types) {}

  /// Finds the shapes of all nodes. In `order`, each comes after its successors, unless they close
  /// a loop.
  void seal(const std::vector<NodeId> &order, bool hasLoops);

  const NodeData &dataOf(const Node &node) const { return data[node.data]; }
  const Node &target(LinkId link) const { return nodes[links[link].to]; }

  Table<NodeId, Node> nodes;
  Table<LinkId, Link> links{1};
  static constexpr LinkId entry{0};
  Table<Id<Argument>, Argument> arguments;
  Table<DecisionId, Decision> decisions;
  /// The first is that of each node that has no data.
  Table<Id<NodeData>, NodeData> data{1};
  /// Where the data parameters of the process lie.
  std::vector<DataSlot> parameters;
  /// The first `regrade` that calls each process.
  Table<PartId, NodeId> parts;

private:
  TypeClass classOf(TypeId type) const { return type ? types_->classOf(type) : TypeClass(); }
  void appendArguments(Key &key, const Node &node) const;
  Key ownShape(const Node &node) const;
  void appendLabels(Key &key, const Node &node) const;
  void classifyLoops();
  void sealAfterSuccessors(NodeId root);
  void seal(NodeId id);
  PartId partAfter(NodeId regrade);
  std::vector<Shape> measure(Node &node);
  void measureMerges(Node &node, const std::vector<NodeId> &exits);
  Shape shapeOf(const Node &node, const std::vector<Shape> &next);
  LabelNodeId exactOf(const Node &node);

  Program &program_;
  const std::optional<TypeGraph> &types_;
  uint32_t shapeCount_ = 0;
  Table<Id<NodeId>, NodeId> exits_;
  /// Where there are loops, equal for nodes that come out the same, for ever.
  std::vector<uint32_t> classes_;
  std::unordered_map<std::u32string, Shape> shapes_;
  std::unordered_map<std::u32string, LabelNodeId> exacts_;
  std::unordered_map<std::u32string, PartId> partIds_;
};

} // namespace sintegrity::expand
