#pragma once

#include "view_recorder.h"

namespace sintegrity::reveals {

/// Runs a program in which only one process ever runs. That needs no scheduler, queues or levels,
/// so it is many times faster than the machine.
class FlatProcess {
public:
  /// None if the program starts a second process, or passes a channel.
  static std::optional<FlatProcess> of(const InputSpace &space);

  /// The view of one run. None if it is too long to tell, which is then for the machine to do.
  std::optional<Digest> run(const Draw &draw);
  /// Marks each step at which some run has released a value.
  void markReleases(std::set<ast::StepId> &steps) const;

private:
  void gather(const Operation &operation);
  void send(const Operation &operation, ViewRecorder &recorder);
  void call(const Operation &operation);
  bool receive(const Operation &operation, const Draw &draw, Name &label);

  const Executable *code_ = nullptr;
  std::vector<WatchedPort> watched_;
  /// The position in `watched_` of the channel in each slot.
  std::vector<uint32_t> ports_;
  std::vector<uint32_t> passed_;
  std::vector<int64_t> frame_;
  Table<OperationId, uint8_t> isReached_;
  /// What was last sent or passed.
  std::vector<int64_t> moved_;
};

} // namespace sintegrity::reveals
