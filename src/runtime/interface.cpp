#include "sintegrity/runtime/interface.h"

#include "sintegrity/support/text.h"

#include <set>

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

std::string allowedWords(const Executable &code, const Port &port) {
  std::vector<std::string> words;
  for (const Message &message : allowedMessages(code, port))
    words.push_back(quote(code.spell(message)));
  return prose(words, "or");
}

Traffic trafficOf(const Executable &code, const Port &port) {
  Traffic traffic;
  std::set<std::pair<TypeClass, bool>> seen;
  std::vector<std::pair<TypeId, bool>> pending{{port.initialType, port.programProvides}};
  while (!pending.empty()) {
    const auto [type, programProvides] = pending.back();
    pending.pop_back();
    if (!seen.emplace(code.types.classOf(type), programProvides).second)
      continue;
    const Type &shape = code.types.shape(type);
    const bool programSends = providerSends(shape) == programProvides;
    (programSends ? traffic.outputs : traffic.inputs) = true;
    for (const OptionId option : shape.options)
      pending.emplace_back(code.program.options[option].next, programProvides);
    if (shape.carriesChannel()) {
      traffic.channels = true;
      pending.emplace_back(shape.next, programProvides);
      pending.emplace_back(shape.payload, programSends);
    }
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
