#include "walker.h"

#include "costs.h"

namespace sintegrity::expand {

Body::Body(const ast::Program &ast, const ast::Proc &proc, Budget &budget)
    : ast(ast), proc(proc), liveness(ast, proc, budget), slots(proc.locals.size()),
      reached(ast.stepsOf(proc).size()) {
  for (size_t i = 0; i < proc.bindings.size(); ++i)
    if (ast.header(proc)[i].isCell)
      cells.insert(proc.locals[i]);
  for (const ast::Step &step : ast.steps.slice(ast.stepsOf(proc))) {
    if (step.cellType)
      cells.insert(step.bound.id);
    if (step.call)
      slots = std::max(slots, proc.locals.size() + ast.calls[step.call].arguments.size());
  }
  slots += 2;
}

Indices Body::indicesOf(const SlotTable &state, ast::CallId call) const {
  Indices indices;
  for (const ast::Expr formula : ast.formulasIn(ast.calls[call].span))
    for (const ast::Operation &each : ast.operations.slice(formula))
      if (proc.locals.contains(each.word.id) && state[slotOf(each.word.id)].kind == Slot::Plain)
        indices.emplace_back(each.word.id, state[slotOf(each.word.id)].value);
  return indices;
}

Walker::Walker(const Walk &walk)
    : unit_(walk.unit), ast_(walk.unit.ast), program_(walk.unit.program), proc_(walk.body.proc),
      instance_(walk.instance), signature_(*walk.instance.signature), body_(walk.body),
      graph_(walk.graph), state_(walk.state), computation_(walk), search_(walk, computation_),
      errors_(walk, search_), variables_(walk, computation_, search_, errors_),
      channels_(walk, errors_, variables_), cells_(walk, search_, channels_, variables_),
      data_(walk, search_, errors_, channels_, variables_),
      calls_(walk, search_, errors_, channels_, variables_, cells_, data_),
      loops_(walk, search_, variables_, cells_, data_, calls_),
      limits_(walk, search_, computation_.compilation) {}

void Walker::bindParameters() {
  auto value = instance_.values.begin();
  for (size_t i = 0; i < signature_.formals.size(); ++i) {
    const Formal &formal = signature_.formals[i];
    if (formal.kind == Formal::Plain) {
      variables_.show(ast_.header(proc_)[i], {*value});
      state_.set(SlotId(i), {.kind = Slot::Plain, .value = *value++});
    } else if (formal.kind == Formal::Data) {
      data_.bindParameter(SlotId(i), formal.data);
    } else if (formal.kind == Formal::Family) {
      for (const Member &each : formal.family)
        state_.set(channels_.member(proc_.locals[i], each.index), {Slot::Channel, each.type});
    } else {
      state_.set(SlotId(i),
                 {formal.members ? Slot::Boxed : Slot::Channel, formal.type, formal.members});
    }
  }
}

bool Walker::walk() {
  try {
    bindParameters();
    unit_.budget.spend(cost::slot * state_.ids().size());
    for (StepId next = attempt({}, false); next || search_.nextArm();)
      next = attempt(next, !next);
    return true;
  } catch (const PastLimit &past) {
    limits_.report(past);
    return false;
  }
}

/// Takes a step, or enters the next arm, or else starts the body. An error leaves a hole.
ast::StepId Walker::attempt(StepId id, bool entersArm) {
  state_.read.clear();
  computation_.compilation.assembler.temporaries = 0;
  try {
    if (entersArm)
      return enterArm(search_.arm());
    if (id)
      return visit(state_.step = id);
    if (!signature_.sound && (proc_.sugared || !body_.members.empty()))
      throw DeadEnd();
    return proceed(ast_.blocks[proc_.body].first(), proc_.extent);
  } catch (const DeadEnd &) { // NOLINT(bugprone-empty-catch): it has its error.
  }
  // An exception costs as much as many actions.
  unit_.budget.spend(cost::instance);
  body_.cutShort = true;
  computation_.discard();
  Node hole = state_.step ? nodeFor(ast_, Action::Hole, state_.step) : Node{.span = proc_.span};
  hole.illTyped = true;
  hole.label = search_.arm().label.name;
  search_.append(hole);
  return {};
}

ast::StepId Walker::visit(StepId id) {
  const Step &step = ast_.steps[id];
  unit_.budget.spend(cost::step);
  if (data_.leaveIfs(id))
    return {};
  body_.reached[ast_.stepsOf(proc_).position(id)] = true;
  if ((step.kind == Step::If || step.kind == Step::For) && !ast_.flow.ends(id) &&
      !ast_.flow.after(id))
    errors_.doesNotEnd(step.span);
  if (step.kind != Step::Round && cells_.unboxesNamed(id))
    return {};
  switch (step.kind) {
  case Step::Select: return select(id);
  case Step::Send: return send(id);
  case Step::Receive: return step.partOf == Step::Declassify ? bindReleased(id) : receive(id);
  case Step::Wait: return wait(id);
  case Step::Spawn: {
    const std::optional<Node> node = calls_.call(id);
    return node ? act(*node) : StepId();
  }
  case Step::Regrade:
    return (step.startsRound() ? calls_.repeat(id) : calls_.regrade(id)) ? proceed(id) : StepId();
  case Step::Assign:
    step.update == Step::Collect ? loops_.collect(id)
                                 : variables_.assign(id, variables_.evaluate(step.value));
    return proceed(id);
  case Step::Case: return caseOf(id);
  case Step::If: return ifElse(id, step.blocks[0]);
  case Step::For: return follow(loops_.enter(id), id, id.next());
  case Step::Round: return follow(loops_.round(id), ast_.flow.loopAround(id), ast_.flow.after(id));
  case Step::Loop: return id.next();
  case Step::Break:
    if (const StepId loop = ast_.flow.loopAround(id)) {
      loops_.leave(loop);
      return proceed(loop);
    }
    break;
  case Step::Stop: calls_.stop(id); return {};
  case Step::Close:
  case Step::Forward: return ending(id);
  default: break;
  }
  throw DeadEnd();
}

ast::StepId Walker::enterArm(Link link) {
  const Node node = graph_.nodes[search_.forks().back().node];
  if (node.kind == Action::If)
    return enterIf(node, link);
  if (node.kind == Action::Switch)
    return bindTag(node, link);
  const TypeId next =
      channels_.dueOn(node.channel) == Action::Case
          ? unit_.facts.types->after(unit_.facts.types->shape(node.channelType), link.label.name)
          : TypeId();
  if (node.role == ActionOrigin::Unbox) {
    Node wait = node;
    wait.kind = Action::Wait;
    wait.channelType = next;
    search_.append(wait);
    state_.set(node.channel, {Slot::InHand,
                              {},
                              state_[node.channel].members,
                              node.step,
                              Value::of(link.label.name, program_.names)});
    return node.step;
  }
  if (!next && search_.isCopying())
    throw DeadEnd();
  if (node.channel && state_[node.channel].kind == Slot::Channel)
    state_.set(node.channel, {Slot::Channel, next, {}, state_[node.channel].since});
  if (link.block)
    return proceed(ast_.flow.entry(link.block), ast_.blocks[link.block].extent);
  return bindTag(node, link);
}

ast::StepId Walker::bindTag(const Node &fork, const Link &arm) {
  variables_.bind(fork.step,
                  {.known = Value::of(arm.label.name, program_.names), .span = fork.span});
  return proceed(fork.step);
}

ast::StepId Walker::enterIf(const Node &node, const Link &arm) {
  const ast::BlockId block = graph_.dataOf(node).block;
  const StepId owner = ast_.blocks[block].owner;
  if (ast_.steps[owner].kind == Step::If)
    return arm.block ? proceed(ast_.flow.entry(block), ast_.blocks[block].extent)
                     : ifElse(owner, block.next());
  arm.block ? loops_.startRound(owner) : loops_.leave(owner);
  return node.step;
}

ast::StepId Walker::follow(Loops::Way way, StepId loop, StepId inside) {
  return way == Loops::Inside ? inside : way == Loops::Past ? proceed(loop) : StepId();
}

ast::StepId Walker::proceed(StepId next, Span last) {
  if (!next)
    errors_.doesNotEnd(last);
  return next;
}

/// Appends the action of a step. A body in the full form goes on past a fault, so that it can be
/// printed whole; one with copies cannot, as their types are unknown.
ast::StepId Walker::act(const Node &node) {
  search_.append(node);
  body_.cutShort |= node.illTyped;
  if (ast_.flow.ends(node.step))
    return {};
  if (node.illTyped && search_.isCopying())
    throw DeadEnd();
  return proceed(node.step);
}

} // namespace sintegrity::expand
