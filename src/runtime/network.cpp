#include "sintegrity/runtime/network.h"

#include <utility>

namespace sintegrity {

void Network::append(EndId to, Queue queue) {
  if (!queue.first)
    return;
  Queue &inbox = state_.ends[to].inbox;
  (inbox.first ? state_.messages[inbox.last].next : inbox.first) = queue.first;
  inbox.last = queue.last;
}

Message Network::pop(EndId from) {
  Queue &inbox = state_.ends[from].inbox;
  assert(inbox.first);
  Message message = state_.messages[inbox.first];
  state_.messages.release(std::exchange(inbox.first, message.next));
  return message;
}

void Network::deliver(EndId to, const Message &message) {
  assert(to && "no one sends on a channel that is closed");
  const MessageId id = state_.messages.add(message);
  append(to, {id, id});
  if (state_.ends[to].port)
    flush(to);
  else
    wake(state_.ends[to]);
}

void Network::close(EndId end) {
  if (const EndId peer = state_.ends[end].peer)
    state_.ends[peer].peer = {};
  state_.ends[end] = {};
  state_.ends.release(end);
}

/// Joins the far ends of two channels. Each then reads what it has, and after that what the
/// forwarder had left unread.
void Network::forward(EndId provided, EndId used) {
  const End upper = state_.ends[provided];
  const End lower = state_.ends[used];
  close(provided);
  close(used);
  append(upper.peer, lower.inbox);
  state_.ends[upper.peer].peer = lower.peer;
  if (lower.peer) {
    append(lower.peer, upper.inbox);
    state_.ends[lower.peer].peer = upper.peer;
  }
  reconnected(upper.peer);
  for (const EndId end : {upper.peer, lower.peer})
    if (end && state_.ends[end].port)
      flush(end);
}

/// Schedules whoever may now have a step at either end of a channel that has changed hands.
void Network::reconnected(EndId end) {
  End &near = state_.ends[end];
  wake(near);
  if (!near.peer)
    return;
  wake(state_.ends[near.peer]);
  if (near.port && state_.ends[near.peer].port)
    state_.nextRound.push_back({{}, near.port});
}

void Network::wake(End &end) {
  if (std::exchange(end.awaited, false))
    state_.nextRound.push_back({end.process, {}});
}

void Network::wake(PortId port) {
  if (std::exchange(state_.ports[port].starved, false))
    reconnected(state_.ports[port].end);
}

/// Hands the environment all that waits at one of its ends, and at each end that this brings it.
void Network::flush(EndId end) {
  scratch_.assign(1, end);
  for (size_t i = 0; i < scratch_.size(); ++i) {
    const EndId next = scratch_[i];
    const PortId port = state_.ends[next].port;
    while (state_.ends[next].inbox.first) {
      const Message message = pop(next);
      if (message.kind == Message::Channel) {
        openChild(port, message.carried, true);
        reconnected(message.carried);
        scratch_.push_back(message.carried);
      }
      cross(port, message, false);
    }
  }
}

std::optional<Message> Network::takeInput(PortId port) {
  const bool automatic = state_.ports[port].releases;
  std::optional<Message> message =
      automatic ? Message() : environment_.offer(port, state_.ports[port]);
  state_.ports[port].starved = !message;
  if (!message)
    return message;
  if (message->kind == Message::Channel) {
    const Levels label = state_.ports[port].label;
    const EndId outside = state_.ends.add({.label = label});
    message->carried = state_.ends.add({.peer = outside, .label = label});
    state_.ends[outside].peer = message->carried;
    openChild(port, outside, false);
  }
  message->sentAt = now;
  cross(port, *message, true, automatic);
  return message;
}

std::optional<Message> Network::take(EndId end) {
  std::optional<Message> message;
  if (state_.ends[end].inbox.first)
    message = pop(end);
  else if (const PortId port = state_.ends[state_.ends[end].peer].port)
    message = takeInput(port);
  state_.ends[end].awaited = !message;
  return message;
}

std::optional<Message> Network::relay(PortId port) {
  const EndId other = state_.ends[state_.ports[port].end].peer;
  std::optional<Message> message = takeInput(port);
  if (message)
    deliver(other, *message);
  return message;
}

void Network::closeArgument(EndId end) {
  const PortId port = state_.ends[state_.ends[end].peer].port;
  cross(port, {.sentAt = now}, true, !environment_.offer(port, state_.ports[port]));
  close(end);
}

/// The n-th channel to travel along `x` joins the interface as `x.n`, with `x`'s label.
void Network::openChild(PortId parent, EndId end, bool programProvides) {
  Port &carrier = state_.ports[parent];
  const TypeId type = code_.types.shape(carrier.type).payload;
  state_.ends[end].port =
      state_.ports.add({fmt::format("{}.{}", carrier.name, ++carrier.children), end, type, type,
                        carrier.label, programProvides, carrier.root, carrier.depth + 1});
}

/// Tells of a message at the interface, and moves the port's type past it.
void Network::cross(PortId port, const Message &message, bool inward, bool automatic) {
  Port &entry = state_.ports[port];
  if (!automatic)
    environment_.crossed(port, entry, message, inward);
  if (history_)
    history_->crossings.push_back(
        {now, message.sentAt, port, said(code_, entry, message), inward, automatic});
  if (message.kind == Message::Close)
    close(std::exchange(entry.end, {}));
  else
    entry.type = code_.types.after(code_.types.shape(entry.type), message.label);
}

} // namespace sintegrity
