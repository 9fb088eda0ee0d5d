#include "channels.h"
#include "sintegrity/ast/printer.h"

namespace sintegrity::expand {

SlotId Channels::member(ast::LocalId family, Value index) {
  const auto [entry, isNew] = body_.members.try_emplace({family, index}, state_.ids().size());
  if (isNew) {
    body_.memberNames.push_back(unit_.constants.memberName(ast_.locals[family].name, index));
    state_.grow();
  }
  return entry->second;
}

std::vector<Value> Channels::openMembers(ast::LocalId family) const {
  std::vector<Value> indices;
  for (const auto &[key, slot] : body_.members)
    if (key.first == family && state_[slot].kind == Slot::Channel)
      indices.push_back(key.second);
  return indices;
}

Value Channels::indexOf(ast::Expr index) {
  const Operand value = variables_.evaluate(index);
  if (value.isData())
    errors_.wrongSort(value.span, "data", "the index of a family must be known",
                      "go over all members, as in 'for k in 0..9 { if k == i { ... } }', or "
                      "receive the index as an enum");
  return value.known;
}

SlotId Channels::named(const Local &name, ast::Expr index) {
  if (!name.id)
    return {};
  const SlotId own = body_.slotOf(name.id);
  const SlotId slot = index.empty() ? own : member(name.id, indexOf(index));
  if (state_[slot].kind == Slot::Channel || state_[slot].kind == Slot::Gone)
    return slot;
  if (slot != own && state_[own].kind != Slot::Unbound)
    errors_.wrongKind(
        name.span, ast_.spell(name), state_[own].isValue() ? "a value" : "one channel",
        "a family of channels",
        "brackets after a channel pick a member; to index what comes, write '(receive x)[i]'");
  if (slot != own)
    errors_.lacksMember({name.span.begin, ast_.spanOf(index).end + 1}, slot, openMembers(name.id));
  if (state_[own].kind == Slot::Unbound && !openMembers(name.id).empty())
    errors_.wrongKind(name.span, ast_.spell(name), "a family", "one channel",
                      fmt::format("pick a member, as in '{}[i]'", ast_.spell(name)));
  errors_.unavailable(name, true);
}

std::optional<ast::Member> Channels::memberIn(ast::Expr expr) const {
  const std::optional<ast::Member> indexed = ast_.indexedName(expr);
  return indexed && indexed->family.id && !state_[body_.slotOf(indexed->family.id)].isValue()
             ? indexed
             : std::nullopt;
}

SlotId Channels::namedBy(ast::Expr expr) {
  if (const std::optional<ast::Member> indexed = memberIn(expr))
    return named(indexed->family, indexed->index);
  const Local *name = ast_.bareName(expr);
  return name ? named(*name) : SlotId();
}

bool Channels::bindsMember(const Step &step) const {
  return step.indices.size() == 1 && !state_[body_.slotOf(step.bound.id)].isValue() &&
         ast_.operations[ast_.arguments[step.indices[0]][0]].kind != ast::Operation::Field;
}

std::vector<SlotId> Channels::family(ast::Expr expr, const Formal &formal,
                                     const std::string &holder) {
  const Local *name = ast_.bareName(expr);
  if (!name || !name->id || state_[body_.slotOf(name->id)].kind != Slot::Unbound)
    errors_.wrongKind(ast_.spanOf(expr), ast::spell(ast_, expr), "no family", "one",
                      holder + " is a family of channels; pass the name of one, with no index");
  std::vector<SlotId> slots;
  for (const Member &each : formal.family)
    if (const Slot::Kind kind = state_[slots.emplace_back(member(name->id, each.index))].kind;
        kind != Slot::Channel && kind != Slot::Gone)
      errors_.lacksMember(name->span, slots.back(), openMembers(name->id));
  if (const size_t open = openMembers(name->id).size(); open > slots.size())
    errors_.wrongKind(name->span, ast_.spell(*name), fmt::format("a family of {}", open),
                      fmt::format("one of {}", slots.size()),
                      holder + " takes a family with just its own indices");
  return slots;
}

TypeId Channels::typeOf(SlotId slot) const {
  const TypeId type = slot && state_[slot].isOpen() ? state_[slot].type : TypeId();
  return type && unit_.facts.types->classOf(type) ? type : TypeId();
}

Action::Kind Channels::dueOn(SlotId slot) const {
  const TypeId type = typeOf(slot);
  return type ? actionFor(unit_.facts.types->shape(type), slot == SlotId(0)) : Action::Hole;
}

Node Channels::nodeOn(Action::Kind kind, StepId id) {
  Node node = nodeFor(ast_, kind, id);
  node.channel = named(ast_.steps[id].channel, ast_.steps[id].member);
  node.channelType = typeOf(node.channel);
  node.illTyped = dueOn(node.channel) != kind;
  if (node.channelType &&
      unit_.facts.types->shape(node.channelType).releases != ast_.steps[id].releases())
    errors_.wrongRelease(node, dueOn(node.channel));
  return node;
}

void Channels::advance(Node &node, TypeId next) {
  node.illTyped |= !next;
  if (node.channel && state_[node.channel].kind == Slot::Channel)
    state_.set(node.channel, {Slot::Channel, next, {}, state_[node.channel].since});
}

void Channels::consume(Node &node, SlotId slot) {
  node.illTyped |= !typeOf(slot) || slot == SlotId(0);
  if (slot)
    state_.set(slot, {.kind = Slot::Gone, .since = node.step});
}

void Channels::bind(Node &node, TypeId type) {
  const Step &step = ast_.steps[node.step];
  if (step.updates() && !bindsMember(step) && !node.illTyped)
    errors_.wrongKind(step.bound.span, ast_.spell(step.bound), "an array", "a name for a channel",
                      "the type says that a channel travels here, and an array holds only data");
  node.other = bindsMember(step) ? member(step.bound.id, indexOf(ast_.arguments[step.indices[0]]))
                                 : body_.slotOf(step.bound.id);
  node.label =
      body_.isMember(node.other) ? body_.memberNames[node.other.index - body_.slots] : Name();
  node.illTyped |= state_[node.other].kind == Slot::Channel;
  state_.set(node.other, {Slot::Channel, type, {}, node.step});
}

std::vector<Link> Channels::armsOver(TypeId choice, Span span) const {
  std::vector<Link> arms;
  for (const Option &option : program_.options.slice(unit_.facts.types->shape(choice).options))
    arms.push_back({.label = {option.name, span}});
  return arms;
}

} // namespace sintegrity::expand
