#include "channels.h"

namespace sintegrity::expand {

SlotId Channels::named(const Local &name) {
  if (!name.id)
    return {};
  const SlotId slot = slotOf(name.id);
  if (state[slot].kind != Slot::Channel && state[slot].kind != Slot::Gone)
    errors_.unavailable(name, true);
  return slot;
}

TypeId Channels::typeOf(SlotId slot) const {
  const TypeId type = slot && state[slot].isOpen() ? state[slot].type : TypeId();
  return type && types().classOf(type) ? type : TypeId();
}

Action::Kind Channels::dueOn(SlotId slot) const {
  const TypeId type = typeOf(slot);
  return type ? actionFor(types().shape(type), slot == SlotId(0)) : Action::Hole;
}

Node Channels::nodeOn(Action::Kind kind, StepId id) {
  Node node = nodeFor(kind, id);
  node.channel = named(ast.steps[id].channel);
  node.channelType = typeOf(node.channel);
  node.illTyped = dueOn(node.channel) != kind;
  if (node.channelType && (types().shape(node.channelType).release != Type::None) !=
                              (ast.steps[id].partOf == Step::Declassify))
    errors_.wrongRelease(node, dueOn(node.channel));
  node.echoes =
      (kind == Action::Input || kind == Action::Case) && ast.steps[id].partOf == Step::Declassify;
  return node;
}

void Channels::advance(Node &node, TypeId next) {
  node.illTyped |= !next;
  if (node.channel && state[node.channel].kind == Slot::Channel)
    state.set(node.channel, {Slot::Channel, next, {}, state[node.channel].since});
}

void Channels::consume(Node &node, SlotId slot) {
  node.illTyped |= !typeOf(slot) || slot == SlotId(0);
  if (slot)
    state.set(slot, {.kind = Slot::Gone, .since = node.step});
}

void Channels::bind(Node &node, TypeId type) {
  node.other = slotOf(ast.steps[node.step].bound.id);
  node.illTyped |= state[node.other].kind == Slot::Channel;
  state.set(node.other, {Slot::Channel, type, {}, node.step});
}

std::vector<Link> Channels::armsOver(TypeId choice, Span span) const {
  std::vector<Link> arms;
  for (const Option &option : program.options.slice(types().shape(choice).options))
    arms.push_back({.label = {option.name, span}});
  return arms;
}

} // namespace sintegrity::expand
