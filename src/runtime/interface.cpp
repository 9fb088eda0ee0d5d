#include "sintegrity/runtime/interface.h"

#include "sintegrity/support/text.h"

namespace sintegrity {

bool awaitsInput(const Executable &code, const Port &port) {
  return providerSends(code.types.shape(port.type)) != port.programProvides;
}

Traffic trafficOf(const Executable &code, const Port &port) {
  if (port.isHidden)
    return {};
  if (port.isArgument || code.types.shape(port.initialType).releases)
    return {port.isArgument, !port.isArgument};
  Traffic traffic;
  for (const Turn &turn : code.types.turns(port.initialType, port.programProvides)) {
    (turn.ours ? traffic.outputs : traffic.inputs) = true;
    traffic.channels |= code.types.shape(turn.type).carriesChannel();
  }
  return traffic;
}

View viewOf(const Lattice &lattice, Levels label, LevelId observer) {
  if (!observer || lattice.below(label.confidentiality, observer))
    return View::Visible;
  return !label.integrity || lattice.below(label.integrity, observer) ? View::Paced : View::Hidden;
}

View viewOf(const Lattice &lattice, View channel, LevelId own, LevelId observer) {
  if (!own || !observer || channel == View::Hidden)
    return channel;
  return lattice.below(own, observer) ? View::Visible : View::Paced;
}

View Observer::viewOf(const Lattice &lattice, Levels label, LevelId own) const {
  bool isPaced = false;
  for (const LevelId member : members) {
    const View view =
        sintegrity::viewOf(lattice, sintegrity::viewOf(lattice, label, member), own, member);
    if (view == View::Visible)
      return view;
    isPaced |= view == View::Paced;
  }
  return isPaced ? View::Paced : View::Hidden;
}

bool Observer::learnsFrom(const Lattice &lattice, const Port &port) const {
  return port.releases && std::ranges::any_of(members, [&](LevelId member) {
           return sintegrity::viewOf(lattice, port.label, member) == View::Paced;
         });
}

std::string Observer::spell(const Program &program) const {
  return joined(members, " & ", [&](LevelId id) { return program.spell(program.levels[id]); });
}

View viewOfNext(const Executable &code, const Port &port, LevelId observer) {
  return viewOf(code.lattice, viewOf(code.lattice, port.label, observer),
                code.types.shape(port.type).level, observer);
}

SeenInputs seenInputs(const Executable &code, const Port &port, TypeId type,
                      const Observer &observer) {
  const View channel = observer.viewOf(code.lattice, port.label);
  if (port.releases || port.isHidden)
    return {};
  if (port.isArgument)
    return {channel == View::Visible, channel != View::Visible};
  SeenInputs seen;
  for (const Turn &turn : code.types.turns(type, port.programProvides)) {
    const Type &shape = code.types.shape(turn.type);
    const bool isSeen = observer.viewOf(code.lattice, port.label, shape.level) == View::Visible;
    seen.some |= !turn.ours && isSeen && (shape.data || shape.options.size() > 1);
    seen.notAll |= !turn.ours && !isSeen;
  }
  return seen;
}

Said said(const Executable &code, const Port &port, const Message &message) {
  const bool isLabel = message.kind == Message::Label || message.kind == Message::Data;
  return {code.spell(message), isLabel, isLabel && code.types.isUniform(port.type),
          isLabel && port.releases, code.types.shape(port.type).level};
}

bool lookAlike(const Lattice &lattice, const Said &a, const Said &b, View channel,
               LevelId observer) {
  const View view = a.level == b.level ? viewOf(lattice, channel, a.level, observer) : channel;
  return view == View::Hidden || a.word == b.word ||
         (view == View::Paced && a.uniform && b.uniform);
}

} // namespace sintegrity
