#include "sintegrity/runtime/interface.h"

#include "sintegrity/support/text.h"

#include <cmath>

namespace sintegrity {

bool awaitsInput(const Executable &code, const Port &port) {
  return providerSends(code.types.shape(port.type)) != port.programProvides;
}

const DataType *dataOn(const Executable &code, const Port &port) {
  const DataTypeId type = code.types.shape(port.type).data;
  return type ? &code.program.data.types[type] : nullptr;
}

Message messageOf(SortId sort, std::vector<int64_t> words) {
  return {.kind = Message::Data,
          .payload = std::make_shared<Payload>(Payload{sort, std::move(words)})};
}

bool listsAll(const Executable &code, const Port &port) {
  constexpr double mostListed = 256;
  const DataType *type = dataOn(code, port);
  return !type || std::pow(double(type->width()) + 1, code.program.data.sorts[type->sort].words) <=
                      mostListed;
}

namespace {

std::vector<Message> allowedData(const Executable &code, const Port &port, const DataType &type) {
  std::vector<int64_t> words(code.program.data.sorts[type.sort].words, type.low);
  std::vector<Message> messages;
  if (!listsAll(code, port)) {
    for (const int64_t word : std::set{std::clamp<int64_t>(0, type.low, type.high),
                                       std::clamp<int64_t>(1, type.low, type.high)})
      messages.push_back(messageOf(type.sort, std::vector(words.size(), word)));
    return messages;
  }
  for (size_t place = 1; place > 0;) {
    messages.push_back(messageOf(type.sort, words));
    for (place = words.size(); place > 0 && words[place - 1] == type.high; --place)
      words[place - 1] = type.low;
    if (place > 0)
      ++words[place - 1];
  }
  return messages;
}

} // namespace

Message randomMessage(const Executable &code, const Port &port, Random &random) {
  const DataType *type = dataOn(code, port);
  if (!type) {
    const std::vector<Message> allowed = allowedMessages(code, port);
    return allowed[random.below(allowed.size())];
  }
  std::vector<int64_t> words(code.program.data.sorts[type->sort].words);
  for (int64_t &word : words)
    word = random.between(type->low, type->high);
  return messageOf(type->sort, std::move(words));
}

std::optional<Message> automaticInput(const Executable &code, const Port &port) {
  if (!port.releases)
    return std::nullopt;
  return code.types.shape(port.type).kind == Type::One ? Message() : port.echo;
}

std::vector<Message> allowedMessages(const Executable &code, const Port &port) {
  if (const DataType *type = dataOn(code, port))
    return allowedData(code, port, *type);
  const Type &shape = code.types.shape(port.type);
  if (!shape.isChoice())
    return {{.kind = shape.carriesChannel() ? Message::Channel : Message::Close}};
  std::vector<Message> messages;
  for (const OptionId option : shape.options)
    messages.push_back({.kind = Message::Label, .label = code.program.options[option].name});
  return messages;
}

std::optional<Message> messageFor(const Executable &code, const Port &port, std::string_view word) {
  if (const DataType *type = dataOn(code, port)) {
    std::optional<std::vector<int64_t>> words = code.program.data.sorts.parse(type->sort, word);
    if (!words || !std::ranges::all_of(*words, [&](int64_t each) { return type->contains(each); }))
      return std::nullopt;
    return messageOf(type->sort, std::move(*words));
  }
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
  if (const DataType *type = dataOn(code, port)) {
    const Sorts &sorts = code.program.data.sorts;
    const bool isBounded = !sorts[type->sort].holdsBools && type->width() != UINT64_MAX;
    return sorts.describe(type->sort) +
           (isBounded                     ? fmt::format(" from {} to {}", type->low, type->high)
            : type->sort == Sorts::number ? " of 64 bits"
                                          : "") +
           (type->sort == Sorts::number
                ? ""
                : ", like " + clip(code.spell(allowedMessages(code, port).back()), 40));
  }
  std::vector<std::string> words;
  for (const Message &message : allowedMessages(code, port))
    words.push_back(quote(code.spell(message)));
  return alternatives(quote(refused), words, "or");
}

Traffic trafficOf(const Executable &code, const Port &port) {
  if (port.isArgument || code.types.shape(port.initialType).release != Type::None)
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
