#include "snapshot.h"

namespace sintegrity {

/// Numbers the ends in the order in which a walk from the open ports meets them.
std::u32string snapshot(const Configuration &configuration) {
  std::u32string text;
  Table<EndId, uint32_t> numbers(configuration.ends.ids().size());
  Table<ProcessId, bool> written(configuration.processes.ids().size());
  std::vector<EndId> met;
  const auto write = [&](EndId end) {
    if (end && numbers[end] == 0) {
      met.push_back(end);
      numbers[end] = met.size();
    }
    text += char32_t(end ? numbers[end] : 0);
  };
  for (const Port &port : configuration.ports)
    if (port.end) {
      text.append(port.name.begin(), port.name.end()) += U' ';
      text += char32_t(port.type.index);
      write(port.end);
    }
  for (size_t i = 0; i < met.size(); ++i) {
    const End &end = configuration.ends[met[i]];
    text += char32_t(EndId::none);
    write(end.peer);
    for (MessageId id = end.inbox.first; id; id = configuration.messages[id].next) {
      const Message &message = configuration.messages[id];
      text.append({char32_t(message.kind), message.label.index});
      write(message.carried);
    }
    if (!end.process || written[end.process])
      continue;
    written[end.process] = true;
    text.append({EndId::none - 1, configuration.processes[end.process].at.index});
    for (const EndId slot : configuration.processes[end.process].slots)
      write(slot);
  }
  return text;
}

} // namespace sintegrity
