// A configuration whose data are terms. It stands for the runs in which its guard holds.
#pragma once

#include "sintegrity/symbolic/explore.h"

namespace sintegrity::symbolic {

struct State {
  struct Message {
    sintegrity::Message::Kind kind = sintegrity::Message::Close;
    Content content{};
    EndId carried{};
  };
  /// A process holds it, or the environment, or else a message carries it.
  struct End {
    EndId peer{};
    std::vector<Message> inbox{};
    ProcessId process{};
    PortId port{};
  };
  struct Process {
    /// None once it has ended.
    ProcId proc;
    OperationId at;
    std::vector<EndId> slots;
    Frame frame;
    /// Its calls since the last input. Past a few, it runs only when an output waits for it.
    uint32_t calls = 0;
    /// All that it will ever send has been recorded.
    bool repeats = false;
  };
  struct Port {
    InterfaceId channel;
    /// The environment's; none once the channel is closed.
    EndId end;
    TypeId type;
    uint32_t taken = 0;
    uint32_t children = 0;
    Term sent = Terms::zero;
  };

  /// Numbers all as a walk from the interface meets it, and drops what the walk does not meet. So
  /// states that differ only in their terms have one `shape`.
  void normalize(const Executable &code);
  std::vector<uint32_t> shape() const;
  /// Its shape and its terms, but for the guard and the counts of outputs.
  std::vector<uint32_t> fingerprint() const;
  /// Takes in a state of the same shape.
  void absorb(Terms &terms, const State &other, Term isOwn);
  /// What it costs to copy.
  size_t size() const;

  Term guard = Terms::one;
  Table<ProcessId, Process> processes;
  Table<EndId, End> ends;
  Table<PortId, Port> ports;
  /// The process that took the last step.
  ProcessId running;
  uint32_t inputs = 0;
  /// Since the last input.
  uint32_t calls = 0;
  /// An earlier state, with no input since. If it comes again, the run is in a cycle.
  struct Earlier {
    std::vector<uint32_t> fingerprint;
    TermList sent;
  };
  std::shared_ptr<const Earlier> earlier;
};

} // namespace sintegrity::symbolic
