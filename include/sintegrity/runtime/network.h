// How messages move: through queues, across joined channels, and over the interface.
#pragma once

#include "sintegrity/runtime/history.h"

namespace sintegrity {

/// The other side of the interface.
class Environment {
public:
  virtual ~Environment() = default;
  /// What it would send next on a port, where it is its turn; none if it stays silent.
  virtual std::optional<Message> offer(PortId id, const Port &port) = 0;
  /// A message has crossed the interface, in or out.
  virtual void crossed(PortId id, const Port &port, const Message &message, bool inward) = 0;

  /// Where data has wrapped.
  std::set<Wrap> wraps;
};

/// The channels of one configuration. It schedules whoever a message wakes.
class Network {
public:
  Network(const Executable &code, Configuration &configuration, Environment &environment,
          History *history)
      : code_(code), state_(configuration), environment_(environment), history_(history) {}

  void deliver(EndId to, const Message &message);
  /// The next message at an end, from its queue or from the environment, if there is one.
  std::optional<Message> take(EndId end);
  /// An input on a port that is joined to another comes out of that one.
  std::optional<Message> relay(PortId port);
  void forward(EndId provided, EndId used);
  void close(EndId end);
  /// Closes the port on which a data parameter of `--exec` has come.
  void closeArgument(EndId end);
  /// Schedules what starved at a port, now that the environment has more to say.
  void wake(PortId port);

  /// The number of the step that is being taken.
  uint32_t now = 0;

private:
  std::optional<Message> takeInput(PortId port);
  void append(EndId to, Queue queue);
  Message pop(EndId from);
  void flush(EndId end);
  void cross(PortId port, const Message &message, bool inward, bool automatic = false);
  void openChild(PortId parent, EndId end, bool programProvides);
  void reconnected(EndId end);
  void wake(End &end);

  const Executable &code_;
  Configuration &state_;
  Environment &environment_;
  History *history_;
  std::vector<EndId> scratch_;
};

} // namespace sintegrity
