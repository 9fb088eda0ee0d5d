// The steps of runtime/machine.cpp, over terms.
#pragma once

#include "state.h"

namespace sintegrity::symbolic {

class Stepper {
public:
  Stepper(const Executable &code, Terms &terms, InputModel &inputs, const ExploreOptions &options,
          Table<InterfaceId, Port> &channels)
      : code_(code), terms_(terms), inputs_(inputs), options_(options), channels_(channels),
        pure_(terms, options.mayHold) {}

  State initialState();
  /// The end on which a process receives next. None if its next action is no receive.
  EndId awaitedEnd(const State &state, ProcessId id) const;
  /// With its present type.
  Port portOf(const State &state, PortId id) const;

  /// The process must not be blocked. Where data picks a branch, the state takes one of them, and
  /// the others are given back. Its outputs go to the path.
  std::vector<State> act(State &state, ProcessId id, Path &path);
  /// The environment sends its next message on a port. If that is a tag, `tag` may say which.
  void takeInput(State &state, PortId id, const std::string *tag, Path &path);

private:
  void send(State &state, State::Process &process, const Operation &operation, Path &path);
  std::vector<State> receive(State &state, ProcessId id, const Operation &operation);
  std::vector<State> branch(State &state, ProcessId id, const Operation &fork, Term word);
  void call(State &state, ProcessId id, const Operation &operation);
  void forward(State &state, ProcessId id, const Operation &operation, Path &path);
  Content fitted(const Content &content, const DataMove &move);

  void flush(State &state, EndId end, ast::StepId step, Path &path);
  void openChild(State &state, PortId parent, EndId end, bool programProvides);
  InterfaceId channelFor(const Port &port);
  Term codeOf(Name tag) { return terms_.constant(inputs_.codeOf(code_.program.names[tag])); }

  const Executable &code_;
  Terms &terms_;
  InputModel &inputs_;
  const ExploreOptions &options_;
  Table<InterfaceId, Port> &channels_;
  std::map<std::tuple<std::string, TypeId, bool>, InterfaceId> channelIds_;
  PureRunner pure_;
};

/// Thrown where the runs of a state cannot be followed.
struct Cut {
  std::string why;
};

} // namespace sintegrity::symbolic
