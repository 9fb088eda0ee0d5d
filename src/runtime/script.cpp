#include "sintegrity/runtime/script.h"

#include "sintegrity/support/text.h"

namespace sintegrity {
namespace {

std::string_view rootName(std::string_view name) { return name.substr(0, name.find('.')); }

} // namespace

const Transcript &Script::transcript(PortId port) const {
  static const Transcript empty;
  return transcripts_.ids().contains(port) ? transcripts_[port] : empty;
}

std::optional<Message> Script::offer(PortId id, const Port &port) {
  const size_t next = transcript(id).inputs.size();
  if (const auto words = inputs.find(port.name);
      words != inputs.end() && next < words->second.size()) {
    const std::string &word = words->second[next];
    std::optional<Message> message = Alphabet(*code_, port.type).parse(word);
    if (!message && error.empty()) {
      refusedAt = id;
      error = fmt::format("input {} on '{}' is '{}', but its type allows only {} there", next + 1,
                          port.name, clip(word, 60), Alphabet(*code_, port.type).describe(word));
    }
    return message;
  }
  if (!random_)
    return std::nullopt;
  return Alphabet(*code_, port.type).draw(*random_);
}

void Script::crossed(PortId id, const Port &port, const Message &message, bool inward) {
  if (!inward && !port.releases && !watched.empty() && rootName(watched) != rootName(port.name))
    return;
  ++kept_;
  transcripts_.growTo(id.index + 1);
  std::vector<Said> &messages = inward ? transcripts_[id].inputs : transcripts_[id].outputs;
  bytes_ += messages.emplace_back(said(*code_, port, message)).word.size();
}

PortId portNamed(const Configuration &configuration, std::string_view name) {
  for (const PortId id : configuration.ports.ids())
    if (configuration.ports[id].name == name)
      return id;
  return {};
}

PortId rootPort(const Configuration &configuration, std::string_view name) {
  return portNamed(configuration, rootName(name));
}

uint32_t childNumber(std::string_view name) {
  return std::stoul(std::string(name.substr(name.rfind('.') + 1)));
}

std::string checkChannelName(const Executable &code, const Configuration &start,
                             std::string_view name) {
  const PortId root = rootPort(start, name);
  bool possible = root && !start.ports[root].isHidden &&
                  (name == start.ports[root].name || trafficOf(code, start.ports[root]).channels);
  for (size_t dot = name.find('.'); possible && dot != std::string_view::npos;) {
    const size_t next = name.find_first_not_of("0123456789", dot + 1);
    possible = std::min(next, name.size()) > dot + 1 && name[dot + 1] != '0' &&
               (next == std::string_view::npos || name[next] == '.');
    dot = next;
  }
  if (possible)
    return "";
  std::vector<std::string> names;
  for (const Port &port : start.ports) {
    if (port.isHidden)
      continue;
    names.push_back(quote(port.name));
    if (trafficOf(code, port).channels)
      names.back() += fmt::format(" (which brings {0}.1, {0}.2, ...)", port.name);
  }
  return fmt::format("'{}' is not a channel of the interface, which has {}", clip(name, 60),
                     alternatives(quote(name), names, "and"));
}

} // namespace sintegrity
