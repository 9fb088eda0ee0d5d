#include "sintegrity/runtime/interface.h"

#include "sintegrity/support/text.h"

namespace sintegrity {

bool awaitsInput(const Executable &code, const Port &port) {
  return providerSends(code.types.shape(port.type)) != port.programProvides;
}

std::vector<Message> allowedMessages(const Executable &code, const Port &port) {
  const Type &shape = code.types.shape(port.type);
  if (!shape.isChoice())
    return {{.kind = shape.carriesChannel() ? Message::Channel : Message::Close}};
  std::vector<Message> messages;
  for (const OptionId option : shape.options)
    messages.push_back({.kind = Message::Label, .label = code.program.options[option].name});
  return messages;
}

std::optional<Message> messageFor(const Executable &code, const Port &port, std::string_view word) {
  const Type &shape = code.types.shape(port.type);
  if (!shape.isChoice()) {
    const Message only = allowedMessages(code, port).front();
    return code.spell(only) == word ? std::optional(only) : std::nullopt;
  }
  const Name label = code.program.names.find(word);
  if (!label || !code.types.after(shape, label))
    return std::nullopt;
  return Message{.kind = Message::Label, .label = label};
}

std::string allowedWords(const Executable &code, const Port &port, std::string_view refused) {
  std::vector<std::string> words;
  for (const Message &message : allowedMessages(code, port))
    words.push_back(quote(code.spell(message)));
  return alternatives(quote(refused), words, "or");
}

Traffic trafficOf(const Executable &code, const Port &port) {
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
  return lattice.below(label.integrity, observer) ? View::Paced : View::Hidden;
}

Said said(const Executable &code, const Port &port, const Message &message) {
  const bool isLabel = message.kind == Message::Label;
  return {code.spell(message), isLabel, isLabel && code.types.isUniform(port.type)};
}

bool lookAlike(const Said &a, const Said &b, View view) {
  return view == View::Hidden || a.word == b.word ||
         (view == View::Paced && a.uniform && b.uniform);
}

} // namespace sintegrity
