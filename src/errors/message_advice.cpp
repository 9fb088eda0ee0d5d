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
  /// Whether the next message of a protocol could be given a level.
  bool lacksLevel(TypeId type) const {
    const TypeGraph &types = *unit_.facts.types;
    const Type &shape = types.shape(type);
    return (shape.data || shape.enumeration) && types.dataOn(type) && !shape.level &&
           !shape.releases;
  }

  /// The written type of the next message, if that lacks a level. Else null.
  const ast::Type *writtenMessage(TypeId type) const {
    if (!lacksLevel(type))
      return nullptr;
    const auto written = std::ranges::find_if(ast_.types, [&](const ast::Type &each) {
      return each.span == unit_.facts.types->shape(type).span && each.isInfix();
    });
    return written != ast_.types.end() ? &*written : nullptr;
  }

  const ast::Type *messageAt(ActionId action) const {
    return writtenMessage(unit_.facts.typing->type[action]);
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

  std::string payloadText(const ast::Type &message) const {
    return ast::spell(ast_, payloadOf(message));
  }

  /// Gives `int[#level]`, and proposes that.
  std::string propose(const ast::Type &message, const std::string &level) {
    std::string levelled = fmt::format("{}[{}]", payloadText(message), level);
    proposeForEach({&message}, level, fmt::format("write '{}'", levelled));
    return levelled;
  }

  void proposeForEach(const std::set<const ast::Type *> &messages, const std::string &level,
                      std::string words) {
    Proposal proposal{{std::move(words), {}}};
    for (const ast::Type *message : messages) {
      if (isOfInterface(*message) || !level.starts_with('#'))
        return;
      const uint32_t end = ast_.types[payloadOf(*message)].span.end;
      proposal.edits.push_back({{end, end}, "[" + level + "]"});
    }
    std::ranges::sort(proposal.edits, {}, [](const Edit &edit) { return edit.span.begin; });
    error_.proposals.push_back(std::move(proposal));
  }

  /// The messages that lack a level, in the definition that has this one.
  std::set<const ast::Type *> messagesBeside(const ast::Type &message) const {
    const auto definition = std::ranges::find_if(ast_.typeDefs, [&](const ast::TypeDef &each) {
      return each.extent.contains(message.span);
    });
    std::set<const ast::Type *> messages;
    for (const TypeId id : program_.types.ids())
      if (definition != ast_.typeDefs.end() &&
          definition->extent.contains(program_.types[id].span) && unit_.facts.types->classOf(id))
        messages.insert(writtenMessage(id));
    messages.erase(nullptr);
    return messages;
  }

  /// What a service is told mostly comes back in its answers, so those may need the level too.
  void proposeForProtocol(const ast::Type &sent, const std::string &level) {
    const std::string payload = payloadText(sent);
    const std::set<const ast::Type *> all = messagesBeside(sent);
    std::set<const ast::Type *> alike = all;
    std::erase_if(alike, [&](const ast::Type *each) { return payloadText(*each) != payload; });
    if (alike.size() > 1)
      proposeForEach(
          alike, level,
          fmt::format("write '{0}[{1}]' for each '{0}' of this protocol", payload, level));
    if (all.size() > alike.size())
      proposeForEach(all, level,
                     fmt::format("give all the data of this protocol the level {}", level));
  }

  /// The level of the secret. For a member of a family, that of all members, whose secrets mostly
  /// take the same way.
  std::string levelOfSecret() const {
    std::string level = teller_.level(*teller_.source());
    const size_t bracket = level.find('[');
    if (bracket == std::string::npos || level.find(' ') != std::string::npos)
      return level;
    LevelId all;
    for (const LevelId id : program_.levels.ids())
      if (program_.spell(program_.levels[id]).starts_with(level.substr(0, bracket + 1)))
        unit_.facts.logic->lattice.joinInto(all, id);
    return all ? program_.spell(program_.levels[all]) : level;
  }

  /// The data has made a channel secret, and its tags with it.
  void raiseMessage(const Link &sent) {
    const std::string channel = quote(program_.spell(program_.actions[sent.action].channel));
    const std::string level = teller_.level(*teller_.source());
    if (&sent == &conflict_.path[conflict_.blamed])
      error_.message =
          fmt::format("the tags of {} share the level {} of this data, and {} depends on them",
                      channel, level, teller_.argument(*teller_.sink(), teller_.sink()->slot));
    const ast::Type &message = *messageAt(sent.action);
    const std::string own = levelOfSecret();
    error_.help(fmt::format(
        "give the data a level of its own, as in '{}', so that the tags of {} can stay public",
        propose(message, own), channel));
    proposeForProtocol(message, own);
  }

  /// The data is secret only because its channel is.
  void lowerMessage(const Link &received) {
    const ChannelId channel = program_.actions[received.action].channel;
    const std::string levelled =
        propose(*messageAt(received.action), teller_.level(*teller_.sink()));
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
      const ast::StepId send = program_.originOf(id).step;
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
