// The search over all copies of a body: depth first, with a stack of its own, since a path may be
// longer than the machine's allows. A copy that meets the state of an earlier one joins it.
#include "walker.h"

#include "costs.h"

namespace sintegrity::expand {
namespace {

size_t slotsOf(const ast::Program &ast, const ast::Proc &proc) {
  size_t arguments = 0;
  for (const ast::Step &step : ast.steps.slice(ast.stepsOf(proc)))
    if (step.call)
      arguments = std::max(arguments, ast.calls[step.call].arguments.size());
  return proc.locals.size() + arguments;
}

} // namespace

Body::Body(const ast::Program &ast, const ast::Proc &proc, Budget &budget)
    : liveness(ast, proc, budget), reached(ast.stepsOf(proc).size()) {
  for (size_t i = 0; i < proc.bindings.size(); ++i)
    if (ast.header(proc)[i].isCell)
      cells.insert(proc.locals[i]);
  for (const ast::Step &step : ast.steps.slice(ast.stepsOf(proc)))
    if (step.cellType)
      cells.insert(step.bound.id);
}

Walker::Walker(Unit &unit, Instances &instances, const Instance &instance, Body &body, Graph &graph)
    : unit_(unit), ast_(unit.ast), program_(unit.program), instances_(instances),
      instance_(instance), signature_(*instance.signature),
      proc_(ast_.procs[signature_.definition]), body_(body), graph_(graph),
      state_(slotsOf(ast_, proc_)),
      evaluator_(ast_, program_.names, [this](const Local &name) { return read(name); }) {
  auto value = instance.values.begin();
  for (size_t i = 0; i < signature_.formals.size(); ++i) {
    const Formal &formal = signature_.formals[i];
    if (formal.kind == Formal::Plain) {
      show(ast_.header(proc_)[i], *value);
      state_.set(SlotId(i), {.kind = Slot::Plain, .value = *value++});
    } else {
      state_.set(SlotId(i),
                 {formal.members ? Slot::Boxed : Slot::Channel, formal.type, formal.members});
    }
  }
}

bool Walker::walk() {
  try {
    unit_.budget.spend(cost::slot * state_.ids().size());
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
  read_.clear();
  try {
    if (entersArm)
      return enterArm(forks_.back(), open_);
    if (id)
      return visit(current_ = id);
    if (!signature_.sound && proc_.sugared)
      throw DeadEnd();
    return proceed(ast_.blocks[proc_.body].first(), proc_.extent);

  } catch (const DeadEnd &) { // NOLINT(bugprone-empty-catch): it has its error.
  }
  // An exception costs as much as many actions.
  unit_.budget.spend(cost::instance);
  body_.cutShort = true;
  Node hole = current_ ? nodeFor(Action::Hole, current_) : Node{.span = proc_.span};
  hole.illTyped = true;
  hole.label = graph_.links[open_].label.name;
  append(hole);
  return {};
}

ast::StepId Walker::visit(StepId id) {
  const Step &step = ast_.steps[id];
  unit_.budget.spend(cost::step);
  body_.reached[ast_.stepsOf(proc_).position(id)] = true;
  if ((step.kind == Step::If || step.kind == Step::For) && !ast_.flow.ends(id) &&
      !ast_.flow.after(id))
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
      graph_.seal(unsealed_.back());
    if (forks_.empty())
      return {};
    Fork &fork = forks_.back();
    const Node &node = graph_.nodes[fork.node];
    if (fork.nextArm == node.links.size()) {
      copying_ -= node.shared ? 1 : 0;
      forks_.pop_back();
      continue;
    }
    state_.undoTo(fork.trail);
    depth_ = fork.depth;
    current_ = node.step;
    open_ = node.links[fork.nextArm++];
    firstDecision_ = graph_.decisions.size();
    if (const StepId next = attempt({}, true))
      return next;
  }
}

ast::StepId Walker::enterArm(const Fork &fork, LinkId arm) {
  const Node node = graph_.nodes[fork.node];
  const Link link = graph_.links[arm];
  const TypeId next = dueOn(node.channel) == Action::Case
                          ? types().after(types().shape(node.channelType), link.label.name)
                          : TypeId();
  if (node.role == ActionOrigin::Unbox) {
    Node wait = node;
    wait.kind = Action::Wait;
    wait.channelType = next;
    append(wait);
    state_.set(node.channel, {Slot::InHand,
                              {},
                              state_[node.channel].members,
                              node.step,
                              Value::of(link.label.name, program_.names)});
    return node.step;
  }
  if (!next && (proc_.sugared || copying_ > 0))
    throw DeadEnd();
  if (node.channel && state_[node.channel].kind == Slot::Channel)
    state_.set(node.channel, {Slot::Channel, next, {}, state_[node.channel].since});
  if (link.block)
    return proceed(ast_.flow.entry(link.block), ast_.blocks[link.block].extent);
  bindValue(node.step, Value::of(link.label.name, program_.names));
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
  key.words.reserve(4 * state_.ids().size());
  key << id;
  for (const SlotId slotId : state_.ids()) {
    const Slot &slot = state_[slotId];
    const bool holdsValue = slot.kind == Slot::Plain || slot.kind == Slot::InHand;
    const bool live =
        slot.kind == Slot::Counter ||
        (holdsValue && body_.liveness.isLive(proc_.locals[slotId.index], slot.isCell(), id));
    const bool unusable = slot.kind == Slot::LeftBehind || (slot.kind == Slot::Plain && !live);
    key << uint32_t{unusable ? Slot::Unbound : slot.kind};
    if (slot.isCell())
      key << program_.enums[slot.members].canonical;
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
  if (copying_ == 0 || (!always && id.index % (1 + state_.ids().size() / slotsPerStep) != 0))
    return false;
  unit_.budget.spend(cost::state + cost::slot * state_.ids().size());
  const NodeId next(graph_.nodes.size());
  const NodeId earlier = copies_.try_emplace(keyAt(id).words, next).first->second;
  if (earlier != next)
    attach(earlier);
  return earlier != next;
}

void Walker::attach(NodeId node) {
  assert(!graph_.links[open_].to && "a link is made once");
  graph_.links[open_].to = node;
  graph_.links[open_].decisions = graph_.decisions.since(firstDecision_);
  firstDecision_ = graph_.decisions.size();
}

Node Walker::nodeFor(Action::Kind kind, StepId id) const {
  return {.kind = kind, .step = id, .span = ast_.steps[id].span};
}

void Walker::append(Node node) {
  unit_.budget.spend(cost::action);
  node.shared |= copying_ > 0;
  const bool goesOn =
      node.role == ActionOrigin::Regrade || (node.kind < Action::Case && !node.tail);
  if (goesOn)
    node.links = graph_.links.extend(1);
  unsealed_.push_back(graph_.nodes.add(node));
  attach(unsealed_.back());
  if (goesOn)
    open_ = node.links[0];
}

/// Appends the action of a step. A body in the full form goes on past a fault, so that it can be
/// printed whole; one with copies cannot, as their types are unknown.
ast::StepId Walker::act(const Node &node) {
  append(node);
  body_.cutShort |= node.illTyped;
  if (ast_.flow.ends(node.step))
    return {};
  if (node.illTyped && (proc_.sugared || copying_ > 0))
    throw DeadEnd();
  return proceed(node.step);
}

void Walker::fork(Node node, const std::vector<Link> &arms) {
  if (depth_ == limits::nesting)
    throw PastLimit{fmt::format("{} cases on one path", limits::nesting)};
  unit_.budget.spend(cost::arm * arms.size());
  node.links = graph_.links.extend(arms.size());
  std::ranges::copy(arms, graph_.links.begin() + node.links.first);
  node.shared = copying_ > 0 || proc_.sugared || ast_.steps[node.step].kind != Step::Case;
  append(node);
  body_.cutShort |= node.illTyped;
  copying_ += node.shared ? 1 : 0;
  forks_.push_back({unsealed_.back(), 0, state_.mark(), unsealed_.size(), depth_ + 1});
}

void Walker::decide(StepId id, uint64_t outcome) {
  if (read_.empty())
    return;
  unit_.budget.spend(cost::decision + cost::step * read_.size());
  graph_.decisions.add({id, outcome, read_});
}

} // namespace sintegrity::expand
