#include "sintegrity/runtime/interface.h"

namespace sintegrity {

bool awaitsInput(const Executable &code, const Port &port) {
  return providerSends(code.types.shape(port.type)) != port.programProvides;
}

Traffic trafficOf(const Executable &code, const Port &port) {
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

Said said(const Executable &code, const Port &port, const Message &message) {
  const bool isLabel = message.kind == Message::Label || message.kind == Message::Data;
  return {code.spell(message), isLabel, isLabel && code.types.isUniform(port.type),
          isLabel && port.releases};
}

bool lookAlike(const Said &a, const Said &b, View view) {
  return view == View::Hidden || a.word == b.word ||
         (view == View::Paced && a.uniform && b.uniform);
}

} // namespace sintegrity
