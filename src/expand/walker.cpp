#include "walker.h"

#include "costs.h"
#include "limit_errors.h"

namespace sintegrity::expand {

Body::Body(const ast::Program &ast, const ast::Proc &proc, Budget &budget)
    : liveness(ast, proc, budget), slots(proc.locals.size()), reached(ast.stepsOf(proc).size()) {
  for (size_t i = 0; i < proc.bindings.size(); ++i)
    if (ast.header(proc)[i].isCell)
      cells.insert(proc.locals[i]);
  for (const ast::Step &step : ast.steps.slice(ast.stepsOf(proc))) {
    if (step.cellType)
      cells.insert(step.bound.id);
    if (step.call)
      slots = std::max(slots, proc.locals.size() + ast.calls[step.call].arguments.size());
  }
  ++slots;
}

Walker::Walker(const Walk &walk)
    : Walk(walk), computation_(walk), search_(walk, computation_), errors_(walk, search_),
      channels_(walk, errors_), variables_(walk, computation_, search_, errors_),
      cells_(walk, search_, channels_, variables_),
      data_(walk, search_, errors_, channels_, variables_),
      calls_(walk, search_, errors_, channels_, variables_, cells_, data_),
      loops_(walk, search_, variables_, cells_, data_, calls_) {}

void Walker::bindParameters() {
  auto value = instance.values.begin();
  for (size_t i = 0; i < signature.formals.size(); ++i) {
    const Formal &formal = signature.formals[i];
    if (formal.kind == Formal::Plain) {
      variables_.show(ast.header(proc)[i], {*value});
      state.set(SlotId(i), {.kind = Slot::Plain, .value = *value++});
    } else if (formal.kind == Formal::Data) {
      data_.bindParameter(SlotId(i), formal.data);
    } else {
      state.set(SlotId(i),
                {formal.members ? Slot::Boxed : Slot::Channel, formal.type, formal.members});
    }
  }
}

bool Walker::walk() {
  try {
    bindParameters();
    unit.budget.spend(cost::slot * state.ids().size());
    for (StepId next = attempt({}, false); next || search_.nextArm();)
      next = attempt(next, !next);
    return true;
  } catch (const PastLimit &past) {
    LimitErrors(*this, search_, computation_.compilation).report(past);
    return false;
  }
}

/// Takes a step, or enters the next arm, or else starts the body. An error leaves a hole.
ast::StepId Walker::attempt(StepId id, bool entersArm) {
  state.read.clear();
  computation_.compilation.assembler.temporaries = 0;
  try {
    if (entersArm)
      return enterArm(search_.arm());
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
  computation_.discard();
  Node hole = state.step ? nodeFor(Action::Hole, state.step) : Node{.span = proc.span};
  hole.illTyped = true;
  hole.label = search_.arm().label.name;
  search_.append(hole);
  return {};
}

ast::StepId Walker::visit(StepId id) {
  const Step &step = ast.steps[id];
  unit.budget.spend(cost::step);
  if (data_.leaveIfs(id))
    return {};
  body.reached[ast.stepsOf(proc).position(id)] = true;
  if ((step.kind == Step::If || step.kind == Step::For) && !ast.flow.ends(id) &&
      !ast.flow.after(id))
    errors_.doesNotEnd(step.span);
  if (step.kind != Step::Round && cells_.unboxesNamed(id))
    return {};
  switch (step.kind) {
  case Step::Select: return select(id);
  case Step::Send: return send(id);
  case Step::Receive: return receive(id);
  case Step::Wait: return wait(id);
  case Step::Spawn: {
    const std::optional<Node> node = calls_.call(id);
    return node ? act(*node) : StepId();
  }
  case Step::Regrade:
    return (step.startsRound() ? calls_.repeat(id) : calls_.regrade(id)) ? proceed(id) : StepId();
  case Step::Assign: variables_.assign(id, variables_.evaluate(step.value)); return proceed(id);
  case Step::Case: return caseOf(id);
  case Step::If: return ifElse(id, step.blocks[0]);
  case Step::For: return follow(loops_.enter(id), id, id.next());
  case Step::Round: return follow(loops_.round(id), ast.flow.loopAround(id), ast.flow.after(id));
  case Step::Loop: return id.next();
  case Step::Break:
    if (const StepId loop = ast.flow.loopAround(id)) {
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
  const Node node = graph.nodes[search_.forks().back().node];
  if (node.kind == Action::If)
    return enterIf(node, link);
  const TypeId next = channels_.dueOn(node.channel) == Action::Case
                          ? types().after(types().shape(node.channelType), link.label.name)
                          : TypeId();
  if (node.role == ActionOrigin::Unbox) {
    Node wait = node;
    wait.kind = Action::Wait;
    wait.channelType = next;
    search_.append(wait);
    state.set(node.channel, {Slot::InHand,
                             {},
                             state[node.channel].members,
                             node.step,
                             Value::of(link.label.name, program.names)});
    return node.step;
  }
  if (!next && search_.isCopying())
    throw DeadEnd();
  if (node.channel && state[node.channel].kind == Slot::Channel)
    state.set(node.channel, {Slot::Channel, next, {}, state[node.channel].since});
  if (link.block)
    return proceed(ast.flow.entry(link.block), ast.blocks[link.block].extent);
  variables_.bind(node.step,
                  {.known = Value::of(link.label.name, program.names), .span = node.span});
  return proceed(node.step);
}

ast::StepId Walker::enterIf(const Node &node, const Link &arm) {
  const ast::BlockId block = graph.dataOf(node).block;
  const StepId owner = ast.blocks[block].owner;
  if (ast.steps[owner].kind == Step::If)
    return arm.block ? proceed(ast.flow.entry(block), ast.blocks[block].extent)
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
  body.cutShort |= node.illTyped;
  if (ast.flow.ends(node.step))
    return {};
  if (node.illTyped && search_.isCopying())
    throw DeadEnd();
  return proceed(node.step);
}

} // namespace sintegrity::expand
