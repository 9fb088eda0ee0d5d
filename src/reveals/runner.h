#pragma once

#include "flat_process.h"
#include "sintegrity/runtime/snapshot.h"

namespace sintegrity::reveals {

/// Runs the program on one draw after another. Each thread has its own.
class Runner final : Environment {
public:
  explicit Runner(const InputSpace &space);

  /// The view of one run. None if it neither ends nor provably goes quiet.
  std::optional<Digest> run(const Draw &draw);
  /// Whether the last run took long enough to report progress after it.
  bool wasSlow() const { return state_.steps > 1'000; }
  /// The same run, by the interpreter that `run` uses, with all its words.
  Run replay(const Draw &draw);
  /// Marks each step at which some run has released a value.
  void markReleases(std::set<ast::StepId> &steps) const;

  static constexpr uint64_t mostSteps = 1'000'000;

private:
  std::optional<Digest> runMachine(const Draw &draw);
  Digest fingerprint();
  WatchedPort &watchOn(PortId id);
  std::optional<Message> offer(PortId id, const Port &port) override;
  void crossed(PortId id, const Port &port, const Message &message, bool inward) override;

  const InputSpace &space_;
  /// A copy, since it has caches.
  Executable code_;
  uint64_t analysed_ = 0;
  ChannelUsage usage_{code_, analysed_};
  std::optional<FlatProcess> flat_;
  Configuration start_;
  Configuration state_;
  const Draw *draw_ = nullptr;
  ViewRecorder recorder_;
  std::vector<WatchedPort> watched_;
  bool hasReleased_ = false;
  std::set<ast::StepId> releases_;
};

} // namespace sintegrity::reveals
