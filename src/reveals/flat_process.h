#pragma once

#include "eye.h"

namespace sintegrity::reveals {

/// A program in which only one process ever runs, as a flat list of operations. It needs no
/// scheduler, queues or levels, so it runs many times faster than the machine does.
class FlatProcess {
public:
  /// None if the program starts a second process, or passes a channel.
  static std::optional<FlatProcess> compile(const InputSpace &space);

  /// The view of one run. None if it is too long to tell, which is then for the machine to do.
  std::optional<Digest> run(const Draw &draw);
  /// Marks each step at which some run has released a value.
  void markReleases(std::set<ast::StepId> &steps) const;

private:
  /// Data that is sent or passed, and the type round which it wraps.
  struct Move {
    uint32_t from;
    uint32_t to;
    uint32_t words;
    const DataType *type;
  };

  struct Operation {
    Action::Kind kind = Action::Stop;
    bool isReached = false;
    /// The data that it sends is a label.
    bool onChoice = false;
    uint32_t port = 0;
    uint32_t address = 0;
    uint32_t words = 0;
    uint32_t next = 0;
    uint32_t otherwise = 0;
    Name label;
    ast::StepId step;
    std::span<const Instruction> code;
    std::vector<Move> moves;
    std::map<Name, uint32_t> branches;
  };
  class Compiler;

  void gather(const Operation &operation);
  bool receive(const Operation &operation, const Draw &draw, Name &label);

  const Executable *code_ = nullptr;
  std::vector<Operation> operations_;
  std::vector<Eye::Window> windows_;
  std::vector<int64_t> frame_;
  /// What was last sent or passed. A release comes back before anything else is.
  std::vector<int64_t> moved_;
  Name sent_;
};

} // namespace sintegrity::reveals
