#include "runner.h"

#include <bit>
#include <utility>

namespace sintegrity::reveals {

Runner::Runner(const InputSpace &space)
    : space_(space), code_(*space.code), flat_(FlatProcess::of(space)),
      start_(initialConfiguration(code_, 0)) {}

std::optional<Digest> Runner::run(const Draw &draw) {
  const std::optional<Digest> view = flat_ ? flat_->run(draw) : std::nullopt;
  return view ? view : runMachine(draw);
}

/// A run has gone quiet if its state comes again, after whole rounds that showed nothing.
std::optional<Digest> Runner::runMachine(const Draw &draw) {
  draw_ = &draw;
  recorder_ = {};
  watched_.clear();
  state_ = start_;
  Machine machine(code_, state_, *this);
  Digest earlier;
  uint64_t rounds = 0;
  constexpr uint64_t firstLook = 128;
  while (machine.step()) {
    if (std::exchange(hasReleased_, false))
      releases_.insert(code_.program.stepAt(machine.lastPlace()));
    if (state_.steps > mostSteps || (state_.ports.end() - 1)->depth >= limits::portDepth)
      return std::nullopt;
    if (!state_.round.empty() || ++rounds < firstLook)
      continue;
    const Digest now = fingerprint();
    if (now == earlier)
      break;
    if (std::has_single_bit(rounds))
      earlier = now;
  }
  return recorder_.view;
}

/// All that the rest of the run depends on. A large state costs steps.
Digest Runner::fingerprint() {
  Digest digest = recorder_.view;
  for (const WatchedPort &watch : watched_)
    digest.append(watch.read);
  const std::u32string state = snapshot(state_, state_.ports.ids(), usage_, {}).text;
  for (const char32_t word : state)
    digest.append(word);
  state_.steps += state.size() / 128;
  return digest;
}

WatchedPort &Runner::watchOn(PortId id) {
  while (watched_.size() <= id.index)
    watched_.emplace_back(space_, state_.ports[PortId(watched_.size())]);
  return watched_[id.index];
}

std::optional<Message> Runner::offer(PortId id, const Port & /*port*/) {
  const WatchedPort &watch = watchOn(id);
  if (watch.input == draw_->size() || watch.read == (*draw_)[watch.input].items.size())
    return std::nullopt;
  return (*draw_)[watch.input].message(code_, watch.read);
}

void Runner::crossed(PortId id, const Port &port, const Message &message, bool inward) {
  if (inward) {
    ++watchOn(id).read;
    return;
  }
  hasReleased_ = port.releases;
  recorder_.see(watchOn(id), message.kind, message.label,
                message.payload ? std::span(message.payload->words) : std::span<const int64_t>(),
                code_.types.shape(port.type).level);
}

Run Runner::replay(const Draw &draw) {
  runMachine(draw);
  Run run(*space_.code, space_.spell(draw));
  run.advanceTo(state_.steps);
  return run;
}

void Runner::markReleases(std::set<ast::StepId> &steps) const {
  steps.insert(releases_.begin(), releases_.end());
  if (flat_)
    flat_->markReleases(steps);
}

} // namespace sintegrity::reveals
