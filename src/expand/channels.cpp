#include "channels.h"

namespace sintegrity::expand {

SlotId Channels::named(const Local &name) {
  if (!name.id)
    return {};
  const SlotId slot = body_.slotOf(name.id);
  if (state_[slot].kind != Slot::Channel && state_[slot].kind != Slot::Gone)
    errors_.unavailable(name, true);
  return slot;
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
  node.channel = named(ast_.steps[id].channel);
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
  node.other = body_.slotOf(ast_.steps[node.step].bound.id);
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
