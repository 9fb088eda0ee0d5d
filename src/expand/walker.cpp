// The search over all copies of a body: depth first, with a stack of its own, since a path may be
// longer than the machine's allows. A copy that meets the state of an earlier one joins it.
#include "walker.h"

#include "costs.h"

namespace sintegrity::expand {

Body::Body(const ast::Program &ast, const ast::Proc &proc, Budget &budget)
    : liveness(ast, proc, budget), reached(ast.stepsOf(proc).size()) {
  for (size_t i = 0; i < proc.bindings.size(); ++i)
    if (ast.header(proc)[i].isCell)
      cells.insert(proc.locals[i]);
  for (const ast::Step &step : ast.steps.slice(ast.stepsOf(proc)))
    if (step.cellType)
      cells.insert(step.bound.id);
}

Walker::Walker(const Walk &walk)
    : Walk(walk), evaluator_(ast, program.names, [this](const Local &name) { return read(name); }) {
  auto value = instance.values.begin();
  for (size_t i = 0; i < signature.formals.size(); ++i) {
    const Formal &formal = signature.formals[i];
    if (formal.kind == Formal::Plain) {
      show(ast.header(proc)[i], *value);
      state.set(SlotId(i), {.kind = Slot::Plain, .value = *value++});
    } else {
      state.set(SlotId(i),
                {formal.members ? Slot::Boxed : Slot::Channel, formal.type, formal.members});
    }
  }
}

bool Walker::walk() {
  try {
    unit.budget.spend(cost::slot * state.ids().size());
    for (StepId next = attempt({}, false); next || (next = nextArm());)
      next = attempt(next, false);
    return true;
  } catch (const PastLimit &past) {
    reportLimit(past);
    return false;
  }
}

/// Takes a step, or enters the next arm, or else starts the body. An error leaves a hole.
ast::StepId Walker::attempt(StepId id, bool entersArm) {
  state.read.clear();
  try {
    if (entersArm)
      return enterArm(forks_.back(), open_);
    if (id)
      return visit(state.step = id);
    if (!signature.sound && proc.sugared)
      throw DeadEnd();
    return proceed(ast.blocks[proc.body].first(), proc.extent);

  } catch (const DeadEnd &) { // NOLINT(bugprone-empty-catch): it has its error.
  }
  // An exception costs as much as many actions.
  unit.budget.spend(cost::instance);
  body.cutShort = true;
  Node hole = state.step ? nodeFor(Action::Hole, state.step) : Node{.span = proc.span};
  hole.illTyped = true;
  hole.label = graph.links[open_].label.name;
  append(hole);
  return {};
}

ast::StepId Walker::visit(StepId id) {
  const Step &step = ast.steps[id];
  unit.budget.spend(cost::step);
  body.reached[ast.stepsOf(proc).position(id)] = true;
  if ((step.kind == Step::If || step.kind == Step::For) && !ast.flow.ends(id) &&
      !ast.flow.after(id))
    doesNotEnd(step.span);
  if (step.kind != Step::Round && unboxesNamed(id))
    return {};
  switch (step.kind) {
  case Step::Select: return select(id);
  case Step::Send: return send(id);
  case Step::Receive: return receive(id);
  case Step::Wait: return wait(id);
  case Step::Spawn: return call(id);
  case Step::Regrade: return regrade(id);
  case Step::Assign: bindValue(id, evaluate(step.value)); return proceed(id);
  case Step::Case: return caseOf(id);
  case Step::If: return ifElse(id);
  case Step::For: return forIn(id);
  case Step::Round: return round(id);
  case Step::Close:
  case Step::Forward: return ending(id);
  case Step::Hole: break;
  }
  throw DeadEnd();
}

/// Seals the line that has just stopped, and starts the next. None when the walk is over.
ast::StepId Walker::nextArm() {
  while (true) {
    for (; unsealed_.size() > (forks_.empty() ? 0 : forks_.back().unsealed); unsealed_.pop_back())
      graph.seal(unsealed_.back());
    if (forks_.empty())
      return {};
    Fork &fork = forks_.back();
    const Node &node = graph.nodes[fork.node];
    if (fork.nextArm == node.links.size()) {
      copying_ -= node.shared ? 1 : 0;
      forks_.pop_back();
      continue;
    }
    state.undoTo(fork.trail);
    depth_ = fork.depth;
    state.step = node.step;
    open_ = node.links[fork.nextArm++];
    firstDecision_ = graph.decisions.size();
    if (const StepId next = attempt({}, true))
      return next;
  }
}

ast::StepId Walker::enterArm(const Fork &fork, LinkId arm) {
  const Node node = graph.nodes[fork.node];
  const Link link = graph.links[arm];
  const TypeId next = dueOn(node.channel) == Action::Case
                          ? types().after(types().shape(node.channelType), link.label.name)
                          : TypeId();
  if (node.role == ActionOrigin::Unbox) {
    Node wait = node;
    wait.kind = Action::Wait;
    wait.channelType = next;
    append(wait);
    state.set(node.channel, {Slot::InHand,
                             {},
                             state[node.channel].members,
                             node.step,
                             Value::of(link.label.name, program.names)});
    return node.step;
  }
  if (!next && (proc.sugared || copying_ > 0))
    throw DeadEnd();
  if (node.channel && state[node.channel].kind == Slot::Channel)
    state.set(node.channel, {Slot::Channel, next, {}, state[node.channel].since});
  if (link.block)
    return proceed(ast.flow.entry(link.block), ast.blocks[link.block].extent);
  bindValue(node.step, Value::of(link.label.name, program.names));
  return proceed(node.step);
}

ast::StepId Walker::proceed(StepId next, Span last) {
  if (!next)
    doesNotEnd(last);
  return next;
}

/// All that the rest of the body depends on.
Key Walker::keyAt(StepId id) {
  Key key;
  key.words.reserve(4 * state.ids().size());
  key << id;
  for (const SlotId slotId : state.ids()) {
    const Slot &slot = state[slotId];
    const bool holdsValue = slot.kind == Slot::Plain || slot.kind == Slot::InHand;
    const bool live =
        slot.kind == Slot::Counter ||
        (holdsValue && body.liveness.isLive(proc.locals[slotId.index], slot.isCell(), id));
    const bool unusable = slot.kind == Slot::LeftBehind || (slot.kind == Slot::Plain && !live);
    key << uint32_t{unusable ? Slot::Unbound : slot.kind};
    if (slot.isCell())
      key << program.enums[slot.members].canonical;
    else if (slot.kind == Slot::Channel)
      key << (slot.type ? types().classOf(slot.type) : TypeClass());
    if (live)
      key << slot.value;
  }
  return key;
}

/// Whether an earlier copy was in this state before this step; if so, the line leads to its node.
/// To look costs a pass over the slots, so where there are many, only some steps do.
bool Walker::joinsEarlierCopy(StepId id, bool always) {
  constexpr size_t slotsPerStep = 32;
  if (copying_ == 0 || (!always && id.index % (1 + state.ids().size() / slotsPerStep) != 0))
    return false;
  unit.budget.spend(cost::state + cost::slot * state.ids().size());
  const NodeId next(graph.nodes.size());
  const NodeId earlier = copies_.try_emplace(keyAt(id).words, next).first->second;
  if (earlier != next)
    attach(earlier);
  return earlier != next;
}

void Walker::attach(NodeId node) {
  assert(!graph.links[open_].to && "a link is made once");
  graph.links[open_].to = node;
  graph.links[open_].decisions = graph.decisions.since(firstDecision_);
  firstDecision_ = graph.decisions.size();
}

void Walker::append(Node node) {
  unit.budget.spend(cost::action);
  node.shared |= copying_ > 0;
  const bool goesOn =
      node.role == ActionOrigin::Regrade || (node.kind < Action::Case && !node.tail);
  if (goesOn)
    node.links = graph.links.extend(1);
  unsealed_.push_back(graph.nodes.add(node));
  attach(unsealed_.back());
  if (goesOn)
    open_ = node.links[0];
}

/// Appends the action of a step. A body in the full form goes on past a fault, so that it can be
/// printed whole; one with copies cannot, as their types are unknown.
ast::StepId Walker::act(const Node &node) {
  append(node);
  body.cutShort |= node.illTyped;
  if (ast.flow.ends(node.step))
    return {};
  if (node.illTyped && (proc.sugared || copying_ > 0))
    throw DeadEnd();
  return proceed(node.step);
}

void Walker::fork(Node node, const std::vector<Link> &arms) {
  if (depth_ == limits::nesting)
    throw PastLimit{fmt::format("{} cases on one path", limits::nesting)};
  unit.budget.spend(cost::arm * arms.size());
  node.links = graph.links.extend(arms.size());
  std::ranges::copy(arms, graph.links.begin() + node.links.first);
  node.shared = copying_ > 0 || proc.sugared || ast.steps[node.step].kind != Step::Case;
  append(node);
  body.cutShort |= node.illTyped;
  copying_ += node.shared ? 1 : 0;
  forks_.push_back({unsealed_.back(), 0, state.mark(), unsealed_.size(), depth_ + 1});
}

void Walker::decide(StepId id, uint64_t outcome) {
  if (state.read.empty())
    return;
  unit.budget.spend(cost::decision + cost::step * state.read.size());
  graph.decisions.add({id, outcome, state.read});
}

} // namespace sintegrity::expand
