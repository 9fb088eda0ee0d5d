#include "graph.h"

#include <algorithm>

namespace sintegrity::expand {

void Graph::appendArguments(Key &key, const Node &node) const {
  key << uint32_t(node.arguments.size());
  for (const Argument &argument : arguments.slice(node.arguments))
    key << argument.slot << classOf(argument.type);
}

/// Copies of one `regrade` call one process if they have the same open names, at equal types, and
/// what follows comes out the same.
PartId Graph::partAfter(NodeId regrade) {
  const Node &node = nodes[regrade];
  if (!node.shared)
    return parts.add(regrade);
  Key key;
  appendArguments(key << node.step << classOf(node.channelType) << target(node.links[0]).exact,
                  node);
  PartId &part = partIds_[key.words];
  return part ? part : part = parts.add(regrade);
}

/// Gives the distinct shapes that follow, sorted.
std::vector<Shape> Graph::measure(Node &node) const {
  std::vector<const Node *> next;
  for (const LinkId link : node.part ? IdRange<LinkId>() : node.links)
    next.push_back(&target(link));
  std::ranges::sort(next, {}, &Node::shape);
  std::vector<Shape> shapes;
  uint64_t size = node.tail ? 2 : 1;
  for (const Node *each : next)
    if (shapes.empty() || shapes.back() != each->shape) {
      assert(each->shape && "successors are sealed first");
      shapes.push_back(each->shape);
      size += each->size;
      node.depth = std::max(node.depth, each->depth);
    }
  node.size = std::min<uint64_t>(size + node.arguments.size() / 16, UINT32_MAX);
  node.depth += node.kind == Action::Case ? 1 : 0;
  return shapes;
}

/// All that a typing rule or a rule of ~ reads. None reads the label of a select, but for whether
/// its type has it; nor which label leads to which branch of a case.
Shape Graph::shapeOf(const Node &node, const std::vector<Shape> &next) {
  Key key;
  key << uint32_t{node.kind} << uint32_t(node.tail) << node.channel << classOf(node.channelType)
      << node.other << classOf(node.otherType) << node.callee << node.part
      << (node.illTyped ? node.step : ast::StepId()) << (node.illTyped ? node.label : Name());
  appendArguments(key, node);
  if (node.kind == Action::Spawn && node.role == ActionOrigin::Written) {
    const ast::Call &call = program_.ast.calls[program_.ast.steps[node.step].call];
    key << uint32_t(call.bracketed) << uint32_t(call.terms.size());
    for (const TermId term : call.terms) {
      key << uint32_t(program_.terms[term].atoms.size());
      for (const AtomId atom : program_.terms[term].atoms)
        key << program_.atoms[atom].name;
    }
  }
  for (const Shape shape : next)
    key << shape;
  Shape &shape = shapes_[key.words];
  return shape ? shape : shape = Shape(shapeCount_++);
}

LabelNodeId Graph::exactOf(const Node &node) {
  std::vector<LabelEdge> edges;
  for (const LinkId link : node.part ? IdRange<LinkId>() : node.links)
    edges.push_back({links[link].label.name, target(link).exact});
  std::ranges::sort(edges, {}, &LabelEdge::label);
  Key key;
  // To box or unbox is no step of the text.
  key << node.shape << node.label << (node.role >= ActionOrigin::Box ? ast::StepId() : node.step);
  for (const LabelEdge &edge : edges)
    key << edge.label << edge.next;
  LabelNodeId &id = exacts_[key.words];
  if (id)
    return id;
  LabelGraph &labels = program_.labelGraph;
  const IdRange<LabelEdgeId> range = labels.edges.extend(edges.size());
  std::ranges::copy(edges, labels.edges.begin() + range.first);
  return id = labels.nodes.add({node.shape, node.label, node.step, range});
}

void Graph::seal(NodeId id) {
  Node &node = nodes[id];
  assert(!node.shape && "a node is sealed once");
  if (node.role == ActionOrigin::Regrade)
    node.part = partAfter(id);
  if (!node.shared && node.links.size() == 1 && node.kind != Action::Case && !node.part) {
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

} // namespace sintegrity::expand
