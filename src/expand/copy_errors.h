#pragma once

#include "search.h"
#include "sintegrity/values/compilation.h"

namespace sintegrity::expand {

/// Words what stops a copy before the session rules can see it.
class CopyErrors {
  Unit &unit_;
  const ast::Program &ast_;
  Program &program_;
  const ast::Proc &proc_;
  const Instance &instance_;
  Body &body_;
  Graph &graph_;
  SlotTable &state_;

public:
  CopyErrors(const Walk &walk, const Search &search)
      : unit_(walk.unit), ast_(walk.unit.ast), program_(walk.unit.program), proc_(walk.body.proc),
        instance_(walk.instance), body_(walk.body), graph_(walk.graph), state_(walk.state),
        search_(search) {}

  [[noreturn]] void doesNotEnd(Span last);
  /// A name that does not stand for a channel, or for a value, in this copy.
  [[noreturn]] void unavailable(const Local &name, bool asChannel);
  [[noreturn]] void wrongKind(Span span, const std::string &subject, std::string_view is,
                              std::string_view needed, std::string_view help);
  /// `open` are the indices that the family has.
  [[noreturn]] void lacksMember(Span span, SlotId slot, const std::vector<Value> &open);
  [[noreturn]] void rebound(const Local &name);
  [[noreturn]] void labelNotAllowed(const Step &send, TypeId choice, Value value);
  [[noreturn]] void notAMember(Span span, const std::string &what, const std::string &holder,
                               EnumId members);
  [[noreturn]] void badSteps(const Fault &fault);
  /// Reads as "this is `is`, but `needed`".
  [[noreturn]] void wrongSort(Span span, const std::string &is, const std::string &needed,
                              std::string_view help);
  [[noreturn]] void outOfRange(const Operand &value, const std::string &holder,
                               const DataType &type);
  /// A `declassify` on a channel that grants none, or another step on one that does.
  [[noreturn]] void wrongRelease(const Node &node, Action::Kind due);

private:
  template <class... Arguments>
  Diagnostic &report(const Code &code, Span span, const Arguments &...arguments);
  [[noreturn]] void stop(Diagnostic &error);
  std::string withValues() const;
  void receivedALabel(const Local &name, StepId binder);

  const Search &search_;
  Diagnostics silence_{0};
};

} // namespace sintegrity::expand
