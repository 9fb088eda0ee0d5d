#include "graph.h"
#include "sintegrity/kernel/minimize.h"

#include <algorithm>
#include <set>

namespace sintegrity::expand {

void Graph::appendArguments(Key &key, const Node &node) const {
  key << uint32_t(node.arguments.size());
  for (const Argument &argument : arguments.slice(node.arguments))
    key << argument.slot << classOf(argument.type);
  key << uint32_t(dataOf(node).operands.size());
  for (const DataSlot &operand : dataOf(node).operands)
    key << operand.id;
}

/// Copies of one `regrade` call one process if they have the same open names, at equal types, and
/// what follows comes out the same. So do all `stop`s.
PartId Graph::partAfter(NodeId regrade) {
  const Node &node = nodes[regrade];
  if (!node.shared)
    return parts.add(regrade);
  Key key;
  const NodeId rest = links[node.links[0]].to;
  key << (node.role == ActionOrigin::Stop ? ast::StepId() : node.step) << classOf(node.channelType)
      << node.other << classOf(node.otherType)
      << (classes_.empty() ? nodes[rest].exact.index : classes_[rest.index]);
  appendArguments(key, node);
  PartId &part = partIds_[key.words];
  return part ? part : part = parts.add(regrade);
}

/// Gives the distinct shapes that follow, sorted.
std::vector<Shape> Graph::measure(Node &node) {
  std::vector<NodeId> next;
  next.reserve(node.links.size());
  for (const LinkId link : node.part ? IdRange<LinkId>() : node.links)
    next.push_back(links[link].to);
  std::ranges::sort(next, {}, [&](NodeId id) { return nodes[id].shape; });
  std::vector<Shape> shapes;
  std::vector<NodeId> exits;
  uint64_t size = node.tail ? 2 : 1;
  for (const NodeId id : next) {
    const Node &each = nodes[id];
    assert(each.shape && "successors are sealed first");
    if (!shapes.empty() && shapes.back() == each.shape)
      continue;
    shapes.push_back(each.shape);
    if (each.kind == Action::Merge) {
      exits.push_back(id);
      continue;
    }
    size += each.size;
    node.depth = std::max(node.depth, each.depth);
    std::ranges::copy(exits_.slice(each.exits), std::back_inserter(exits));
  }
  node.size = std::min<uint64_t>(size + node.arguments.size() / 16, UINT32_MAX);
  node.depth += node.forks() ? 1 : 0;
  if (!exits.empty())
    measureMerges(node, exits);
  return shapes;
}

/// An If counts what follows each of its own Merges once.
void Graph::measureMerges(Node &node, const std::vector<NodeId> &exits) {
  std::set<NodeId> own;
  std::set<NodeId> outer;
  for (const NodeId id : exits)
    (node.kind == Action::If && dataOf(nodes[id]).block == dataOf(node).block ? own : outer)
        .insert(id);
  for (const NodeId id : own) {
    const Node &merge = nodes[id];
    node.size = std::min<uint64_t>(uint64_t{node.size} + merge.size, UINT32_MAX);
    node.depth = std::max(node.depth, merge.depth + (own.size() > 1 ? 1 : 0));
    std::ranges::copy(exits_.slice(merge.exits), std::inserter(outer, outer.end()));
  }
  node.exits = exits_.append(outer);
}

/// All that a typing rule or a rule of ~ reads. None reads the label of a select, but for whether
/// its type has it; nor which label leads to which branch of a case.
Key Graph::ownShape(const Node &node) const {
  Key key;
  key << uint32_t{node.kind} << uint32_t(node.tail) << node.channel << classOf(node.channelType)
      << node.other << classOf(node.otherType) << node.callee << node.part
      << (node.illTyped ? node.step : ast::StepId()) << (node.illTyped ? node.label : Name());
  appendArguments(key, node);
  key << dataOf(node).result.id << dataOf(node).summary;
  if (node.kind == Action::Spawn && node.role == ActionOrigin::Written) {
    const ast::Call &call = program_.ast.calls[program_.ast.steps[node.step].call];
    key << uint32_t(call.bracketed) << uint32_t(call.terms.size());
    for (const TermId term : dataOf(node).terms.empty() ? call.terms : dataOf(node).terms) {
      key << uint32_t(program_.terms[term].atoms.size());
      for (const AtomId atom : program_.terms[term].atoms)
        key << program_.atoms[atom].name;
    }
  }
  return key;
}

Shape Graph::shapeOf(const Node &node, const std::vector<Shape> &next) {
  Key key = ownShape(node);
  key << Shape();
  for (const Shape shape : next)
    key << shape;
  Shape &shape = shapes_[key.words];
  return shape ? shape : shape = Shape(shapeCount_++);
}

/// Adds the tag, the code and the written step, which a shape leaves out. A `stop`, a box and an
/// unbox have no step here, so that all of their kind are equal.
void Graph::appendLabels(Key &key, const Node &node) const {
  key << node.label << dataOf(node).code
      << (node.role == ActionOrigin::Stop || ActionOrigin::movesCell(node.role) ||
                  node.kind == Action::Stop
              ? ast::StepId()
              : node.step);
}

LabelNodeId Graph::exactOf(const Node &node) {
  std::vector<LabelEdge> edges;
  edges.reserve(node.links.size());
  for (const LinkId link : node.part ? IdRange<LinkId>() : node.links)
    edges.push_back({links[link].label.name, target(link).exact});
  std::ranges::sort(edges, {}, &LabelEdge::label);
  Key key;
  appendLabels(key << node.shape, node);
  for (const LabelEdge &edge : edges)
    key << edge.label << edge.next;
  LabelNodeId &id = exacts_[key.words];
  if (id)
    return id;
  LabelGraph &labels = program_.labelGraph;
  program_.origins.ofLabelNode.add(node.step);
  return id = labels.nodes.add(
             {node.shape, node.label, dataOf(node).code, labels.edges.append(edges)});
}

void Graph::seal(NodeId id) {
  Node &node = nodes[id];
  assert(!node.shape && "a node is sealed once");
  if (node.callsPart())
    node.part = partAfter(id);
  if (!node.shared && node.links.size() == 1 && !node.forks() && !node.part) {
    node.size = std::min<uint64_t>(uint64_t{target(node.links[0]).size} + 1, UINT32_MAX);
    node.depth = target(node.links[0]).depth;
    node.shape = Shape(shapeCount_++);
    return;
  }
  const std::vector<Shape> next = measure(node);
  node.shape = node.shared ? shapeOf(node, next) : Shape(shapeCount_++);
  if (node.shared)
    node.exact = exactOf(node);
}

/// A loop has no last node to start from, so sameness is found as it is for recursive types.
void Graph::classifyLoops() {
  std::unordered_map<std::u32string, uint32_t> kindOf;
  std::vector<uint32_t> kinds;
  std::vector<Edge> edges;
  for (const NodeId id : nodes.ids()) {
    Key key = ownShape(nodes[id]);
    appendLabels(key << Shape(), nodes[id]);
    kinds.push_back(kindOf.try_emplace(std::move(key.words), kindOf.size()).first->second);
    for (const Link &link : links.slice(nodes[id].links))
      edges.push_back({id.index, link.label.name.index, link.to.index});
  }
  classes_ = minimize(kinds, edges);
}

/// Each loop passes a `regrade`, whose shape needs only the part that it calls.
void Graph::sealAfterSuccessors(NodeId root) {
  for (std::vector path{std::pair(root, size_t{0})}; !nodes[root].shape;) {
    const Node &node = nodes[path.back().first];
    if (node.callsPart() || path.back().second == node.links.size()) {
      seal(path.back().first);
      path.pop_back();
    } else if (const NodeId next = links[node.links[path.back().second++]].to; !nodes[next].shape) {
      path.emplace_back(next, 0);
    }
  }
}

void Graph::seal(const std::vector<NodeId> &order, bool hasLoops) {
  if (hasLoops)
    classifyLoops();
  for (const NodeId id : order)
    hasLoops ? sealAfterSuccessors(id) : seal(id);
}

} // namespace sintegrity::expand
