#include "message_advice.h"

#include "sintegrity/ast/printer.h"
#include "sintegrity/support/text.h"

namespace sintegrity {
namespace {

using infer::Link;
using infer::Origin;

class MessageAdvisor {
public:
  MessageAdvisor(Diagnostic &error, const Unit &unit, const infer::Conflict &conflict,
                 const PathTeller &teller)
      : error_(error), unit_(unit), ast_(unit.ast), program_(unit.program), conflict_(conflict),
        teller_(teller) {}

  void advise() {
    const Link *sent = nullptr;
    for (const Link &link : conflict_.path) {
      const bool arrives =
          link.kind == Origin::Derive && program_.actions[link.action].kind == Action::Input &&
          unit_.facts.data.sources[DataSourceId(link.slot)].kind == DataSource::Message;
      if (sent && link.kind == Origin::Protocol)
        return raiseMessage(*sent);
      if (arrives && !sent && messageAt(link.action) && !isOfInterface(*messageAt(link.action)))
        return lowerMessage(link);
      if (arrives || link.kind == Origin::Disclose)
        sent = !arrives && messageAt(link.action) ? &link : nullptr;
    }
  }

private:
  /// The written type of the data that an action moves. Null if that has a level, or is released.
  const ast::Type *messageAt(ActionId action) const {
    const Type &shape = unit_.facts.types->shape(unit_.facts.typing->type[action]);
    const auto written = std::ranges::find_if(ast_.types, [&](const ast::Type &each) {
      return each.span == shape.span && each.isInfix();
    });
    return shape.data && !shape.level && !shape.releases && written != ast_.types.end() ? &*written
                                                                                        : nullptr;
  }

  ast::TypeId payloadOf(const ast::Type &message) const {
    return ast_.payloadOf(ast_.types.idOf(message));
  }

  bool isOfInterface(const ast::Type &message) const {
    if (!program_.main || !program_.calls[program_.main].callee.id)
      return true;
    const TypeGraph &types = *unit_.facts.types;
    return std::ranges::any_of(program_.mainProc().parameters, [&](const Parameter &each) {
      return types.classOf(each.type) &&
             std::ranges::any_of(types.turns(each.type, false), [&](const Turn &turn) {
               return types.shape(turn.type).span == message.span;
             });
    });
  }

  /// Gives `int[#level]`. With `alike`, it proposes that for each such message of the definition
  /// too.
  std::string propose(const ast::Type &message, const std::string &level, bool alike) {
    const std::string payload = ast::spell(ast_, payloadOf(message));
    std::string levelled = fmt::format("{}[{}]", payload, level);
    const auto editOf = [&](const ast::Type &each) {
      const uint32_t end = ast_.types[payloadOf(each)].span.end;
      return Edit{{end, end}, "[" + level + "]"};
    };
    if (isOfInterface(message) || !level.starts_with('#'))
      return levelled;
    Proposal all{{fmt::format("write '{}' for each '{}' of this protocol", levelled, payload), {}}};
    for (const ast::TypeDef &definition : ast_.typeDefs)
      for (const ast::Type &each : ast_.types.slice(
               alike && definition.extent.contains(message.span) ? definition.types
                                                                 : IdRange<ast::TypeId>()))
        if (each.isInfix() && !each.level && ast::spell(ast_, payloadOf(each)) == payload)
          all.edits.push_back(editOf(each));
    std::ranges::sort(all.edits, {}, [](const Edit &edit) { return edit.span.begin; });
    error_.propose(fmt::format("write '{}'", levelled), editOf(message));
    if (all.edits.size() > 1)
      error_.proposals.push_back(std::move(all));
    return levelled;
  }

  /// The data has made a channel secret, and its tags with it.
  void raiseMessage(const Link &sent) {
    const std::string channel = quote(program_.spell(program_.actions[sent.action].channel));
    const std::string level = teller_.level(*teller_.source());
    if (&sent == &conflict_.path[conflict_.blamed])
      error_.message =
          fmt::format("the tags of {} share the level {} of this data, and {} depends on them",
                      channel, level, teller_.argument(*teller_.sink(), teller_.sink()->slot));
    error_.help(fmt::format(
        "give the data a level of its own, as in '{}', so that the tags of {} can stay public",
        propose(*messageAt(sent.action), level, true), channel));
  }

  /// The data is secret only because its channel is.
  void lowerMessage(const Link &received) {
    const ChannelId channel = program_.actions[received.action].channel;
    const std::string levelled =
        propose(*messageAt(received.action), teller_.level(*teller_.sink()), false);
    const ast::Step *release = releaseBehind(received);
    if (!release)
      return;
    error_.note(
        release->span,
        fmt::format("this releases a value, but what is sent on '{}' has that channel's label",
                    program_.spell(channel)));
    error_.help(fmt::format("a channel is as secret as all that its provider uses; for a result "
                            "that is not, give the message a level of its own: '{}'",
                            levelled));
  }

  /// The `declassify` whose result the provider of a channel sends on, or null.
  const ast::Step *releaseBehind(const Link &received) const {
    const Span message = messageAt(received.action)->span;
    for (const ActionId id : program_.actions.ids()) {
      const ast::StepId send = program_.originOf(program_.actions[id]).step;
      if (program_.actions[id].kind != Action::Select || !send ||
          !unit_.facts.typing->type.ids().contains(id) || !unit_.facts.typing->type[id] ||
          unit_.facts.types->shape(unit_.facts.typing->type[id]).span != message)
        continue;
      const Ref<ast::LocalId> *value = ast_.bareName(ast_.steps[send].value);
      for (const ast::Step &step : ast_.steps)
        if (value && value->id && step.partOf == ast::Step::Declassify &&
            step.bound.id == value->id)
          return &step;
    }
    return nullptr;
  }

  Diagnostic &error_;
  const Unit &unit_;
  const ast::Program &ast_;
  const Program &program_;
  const infer::Conflict &conflict_;
  const PathTeller &teller_;
};

} // namespace

void adviseOnMessageLevel(Diagnostic &error, const Unit &unit, const infer::Conflict &conflict,
                          const PathTeller &teller) {
  if (error.code && teller.source() && teller.sink())
    MessageAdvisor(error, unit, conflict, teller).advise();
}

} // namespace sintegrity
