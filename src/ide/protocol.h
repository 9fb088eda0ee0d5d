// What the protocol allows in the step that is being typed.
#pragma once

#include "sintegrity/analysis/context.h"
#include "sintegrity/ide/services.h"

namespace sintegrity::ide {

using Suggestions = std::vector<Suggestion>;

class Protocol {
public:
  /// `words` are those of the step so far, and `hole` stands in its place.
  Protocol(const Unit &unit, const Proc &proc, ActionId hole, std::vector<std::string> words);

  Suggestions steps() const;
  Suggestions channels() const;
  /// The values and cells that are bound before the hole.
  const Suggestions &values() const { return values_; }
  Suggestions labels() const;
  Suggestions allBranches(bool braces) const;
  Suggestion provided() const { return suggest(provided_); }
  /// False only for a tail call of a process that provides another type.
  bool mayCall(ast::ProcId callee) const;

private:
  const Type &shape(ChannelId channel) const { return facts_.types->shape(context_.at(channel)); }
  Action::Kind due(ChannelId channel) const {
    return actionFor(shape(channel), channel == provided_);
  }
  Suggestion suggest(ChannelId channel) const;
  ChannelId named(const std::string &word) const;
  bool fits(ChannelId channel) const;
  Suggestions valuesFor(ChannelId channel) const;
  bool fitsCall(ChannelId channel) const;
  std::string freshName(std::string name) const;
  void findValues(const ast::Proc &definition, uint32_t offset);

  const Program &program_;

  const Facts &facts_;
  ChannelId provided_;
  /// Without the boxed cells.
  Context context_;
  Suggestions values_;
  std::vector<std::string> words_;
};

} // namespace sintegrity::ide
