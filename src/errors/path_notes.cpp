#include "path_notes.h"

#include "sintegrity/errors/data_errors.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"

#include <algorithm>

namespace sintegrity {
namespace {

using infer::Link;
using infer::Origin;

/// Notes that are kept at each end of a long path.
constexpr ptrdiff_t keptAtEachEnd = 6;

} // namespace

Span PathTeller::spanOf(const Link &link) const {
  if (link.ofMessage)
    return types_.shape(unit_.facts.typing->type[link.action]).span;
  if (link.action && !link.isWritten())
    return program_.spanOf(link.action);
  const Proc &callee = program_.procs[link.callee];
  if (link.kind == Origin::Theory)
    return program_.theories[callee.theory.id].relations[link.slot].span;
  if (link.kind != Origin::Body && link.slot < callee.parameters.size()) {
    const Parameter &parameter = callee.parameters[link.slot];
    return {program_.channels[parameter.channel].span.begin, parameter.label.span.end};
  }
  if (link.kind != Origin::Body && link.slot > callee.startSlot())
    return {callee.dataIn(link.slot).span.begin, callee.dataIn(link.slot).label.span.end};
  return link.kind != Origin::Body && callee.start ? callee.start.span : callee.span;
}

const Link *PathTeller::source() const {
  auto found = std::ranges::find_if(
      path_, [](const Link &link) { return link.kind == Origin::AtLeast && !link.integrity; });
  if (found == path_.end())
    found = std::ranges::find(path_, Origin::AtLeast, &Link::kind);
  return found == path_.end() ? nullptr : &*found;
}

const Link *PathTeller::sink() const {
  if (const Link *bound = infer::boundOfMessage(path_))
    return bound;
  const auto found = std::ranges::find(path_.rbegin(), path_.rend(), Origin::AtMost, &Link::kind);
  return found == path_.rend() ? nullptr : &*found;
}

Security PathTeller::security(const Link &link) const {
  const Grade written = securities_.of(program_.procs[link.callee].label(link.slot));
  return link.value ? link.value : link.integrity ? written.integrity : written.confidentiality;
}

std::string PathTeller::level(const Link &link) const {
  const Label &label = program_.procs[link.callee].label(link.slot);
  return link.value ? securities_.spell(link.value)
                    : spell(program_, link.integrity ? label.integrity : label.confidentiality);
}

std::string PathTeller::named(ProcId proc) const {
  return program_.originOf(proc).kind == ProcOrigin::Box
             ? "the cell"
             : quote(program_.spell(program_.procs[proc]));
}

std::string PathTeller::parameter(const Link &link, uint32_t slot) const {
  if (link.ofMessage)
    return "this message on " + quote(program_.spell(program_.actions[link.action].channel));
  const Proc &callee = program_.procs[link.callee];
  if (program_.originOf(callee).kind == ProcOrigin::Box)
    return slot == 0 ? "the cell" : "the level at which it is boxed";
  if (slot > callee.startSlot())
    return callee.dataIn(slot).name ? quote(program_.spell(callee.dataIn(slot)))
                                    : "what a loop goes over";
  if (slot < callee.parameters.size())
    return quote(program_.spell(callee.parameters[slot].channel));
  return program_.originOf(callee).kind == ProcOrigin::Part
             ? "the level after 'regrade'"
             : "the starting level of " + named(link.callee);
}

std::string PathTeller::argument(const Link &link, uint32_t slot) const {
  const size_t start = program_.procs[link.callee].startSlot();
  if (!link.action || slot == start || link.ofMessage)
    return parameter(link, slot);
  const Action &action = program_.actions[link.action];
  if (slot > start) {
    const Ref<RegisterId> &operand = program_.operandsOf(action)[slot - start - 1];
    return operand.name ? quote(program_.spell(operand)) : "this argument";
  }
  return quote(
      program_.spell(slot == 0 ? action.bound : program_.argumentsOf(action)[slot - 1].id));
}

std::pair<ProcId, ChannelId> PathTeller::outermost(const Link &link, ChannelId channel) const {
  const Link *inner = &link;
  while (inner->within && path_[*inner->within].action) {
    const std::vector<Parameter> &parameters = program_.procs[inner->proc].parameters;
    const auto slot =
        std::ranges::find(parameters, channel, &Parameter::channel) - parameters.begin();
    if (slot == std::ssize(parameters))
      break;
    inner = &path_[*inner->within];
    const Action &call = program_.actions[inner->action];
    if (slot > 0)
      channel = program_.argumentsOf(call)[slot - 1].id;
    else
      channel = call.tail ? program_.procs[inner->proc].provided().channel : call.bound;
  }
  return {inner->proc, channel};
}

/// Whether the secret starts as data, whose receive then has a note of its own.
bool PathTeller::bringsData() const {
  return std::ranges::any_of(path_, [&](const Link &link) {
    return link.kind == Origin::Derive &&
           unit_.facts.data.sources[DataSourceId(link.slot)].kind == DataSource::Message;
  });
}

std::string PathTeller::written(const Link &link) const {
  if (link.ofMessage)
    return fmt::format("{} has the level {}", parameter(link, 0), level(link));
  const Proc &callee = program_.procs[link.callee];
  const bool isChannel = link.slot != callee.startSlot();
  const std::string subject =
      parameter(link, link.slot) + (isChannel && link.action ? " of " + named(link.callee) : "");
  if (link.kind == Origin::AtLeast && &link == source() && isChannel && !bringsData() &&
      path_[conflict_.blamed].kind != Origin::Protocol)
    return fmt::format("the secret comes in on {}, {} {}", subject,
                       link.integrity ? "with integrity" : "at level", level(link));
  return fmt::format("{} is declared {}{}", subject, link.integrity ? "with integrity " : "",
                     level(link));
}

/// Whether the callee's types let it hear on one channel of its header, and speak on another.
bool PathTeller::flows(const Link &link, uint32_t from, uint32_t to) const {
  const auto may = [&](uint32_t slot, bool speak) {
    return std::ranges::count(
               types_.turns(program_.procs[link.callee].parameters[slot].type, slot == 0), speak,
               &Turn::ours) > 0;
  };
  return may(from, false) && may(to, true);
}

std::string PathTeller::handOver(const Link &link, uint32_t from, uint32_t to) const {
  const size_t start = program_.procs[link.callee].parameters.size();
  if (from < start && to < start && flows(link, from, to))
    return fmt::format("{} may pass it from {} to {}", named(link.callee), argument(link, from),
                       argument(link, to));
  return fmt::format("{} ties the label of {} to {}{}", named(link.callee), argument(link, to),
                     from < start ? "that of " : "", argument(link, from));
}

/// Whether the path goes on inside the callee.
bool PathTeller::isExplained(const Link &call) const {
  return &call != &path_.back() && (&call)[1].within == size_t(&call - path_.data());
}

/// Says nothing where a process only goes on as itself, or where the notes inside it say all.
std::string PathTeller::call(const Link &link) const {
  if (!link.action || program_.originOf(link.callee).kind != ProcOrigin::Definition)
    return "";
  const size_t start = program_.procs[link.callee].parameters.size();
  if (!isExplained(link) && link.from && link.to && *link.from != *link.to && *link.to < start)
    return handOver(link, *link.from, *link.to);
  std::vector<std::string> renamed;
  for (const std::optional<uint32_t> slot : std::set{link.from, link.to})
    if (slot && *slot < start && argument(link, *slot) != parameter(link, *slot))
      renamed.push_back(argument(link, *slot) + " is " + parameter(link, *slot));
  if (!renamed.empty())
    return fmt::format("{} in {}", prose(renamed, "and"), named(link.callee));
  return link.from == start && link.callee != link.proc ? named(link.callee) + " is called here"
                                                        : "";
}

std::string PathTeller::learn(const Link &link) const {
  const Action &action = program_.actions[link.action];
  const std::string channel = quote(program_.spell(action.channel));
  if (!link.integrity && action.kind == Action::Input)
    return fmt::format("when this arrives on {} is as secret as that channel's integrity", channel);
  if (program_.movesCell(action))
    return link.integrity
               ? fmt::format(
                     "after it unboxes the cell {}, {} cannot regrade below that cell's integrity",
                     channel, named(link.proc))
               : fmt::format("{} learns it here, from the cell {}", named(link.proc), channel);
  return link.integrity
             ? fmt::format(
                   "after this receive on {}, {} cannot regrade below that channel's integrity",
                   channel, named(link.proc))
             : fmt::format("{} learns it here, on {}", named(link.proc), channel);
}

std::string PathTeller::send(const Link &link) const {
  const Action &action = program_.actions[link.action];
  return fmt::format(fmt::runtime(program_.movesCell(action) ? "{} then boxes the cell {}{}"
                                                             : "{} then sends on {}{}"),
                     named(link.proc), quote(program_.spell(action.channel)),
                     link.integrity ? ", which needs that integrity too" : "");
}

std::string PathTeller::sentence(const Link &link) const {
  const Action none;
  const Action &action = link.action ? program_.actions[link.action] : none;
  const auto channel = [&](ChannelId id) { return quote(program_.spell(id)); };
  switch (link.kind) {
  case Origin::AtLeast:
  case Origin::AtMost: return written(link);
  case Origin::Theory:
    return fmt::format(
        "the theory of {} asks for {}", named(link.callee),
        spell(program_,
              program_.theories[program_.procs[link.callee].theory.id].relations[link.slot]));
  case Origin::WellFormed:
    return fmt::format("the integrity of {} may not be above its confidentiality",
                       argument(link, link.slot));
  case Origin::BelowProvided:
    return link.integrity ? fmt::format("{} needs an integrity no lower than that of {}",
                                        argument(link, 0), argument(link, link.slot))
                          : handOver(link, link.slot, 0);
  case Origin::Body: return call(link);
  case Origin::Learn: return learn(link);
  case Origin::Derive: return "";
  case Origin::Branch:
    return unit_.source.quoted(program_.operandsOf(action)[0].span) +
           " depends on the secret, and decides what is sent and received";
  case Origin::Disclose:
    return fmt::format("{} then sends it on {}", named(link.proc), channel(action.channel));
  case Origin::Pass:
    return program_.isRegrade(action)
               ? ""
               : fmt::format("{} goes to {} as {}", argument(link, link.slot), named(link.callee),
                             parameter(link, link.slot));
  case Origin::Child:
    return fmt::format("{} may pass all it hears on {} to {}", named(link.proc),
                       channel(action.bound),
                       quote(program_.spell(program_.procs[link.proc].provided().channel)));
  case Origin::Regrade:
    return program_.isRegrade(action)
               ? "'regrade' goes no lower than the running integrity"
               : fmt::format("{} starts no lower than the running integrity", named(link.callee));
  case Origin::Carry:
    return fmt::format("{} is sent along {}, so the two have one label", channel(action.given),
                       channel(action.channel));
  case Origin::Forward:
    return fmt::format("{} is forwarded to {}, so the two have one label", channel(action.given),
                       channel(action.channel));
  case Origin::Protocol:
    return fmt::format("this tag decides how the protocol of {} goes on, so its integrity must "
                       "equal its confidentiality",
                       channel(action.channel));
  case Origin::Send: return send(link);
  case Origin::InStep: return "the branches must keep in step here";
  }
  return "";
}

/// Leaves out what a reader takes for granted, and the insides of a cell. A conflict of `sync`
/// rules out each way to keep in step, so its other links are no flow, and not needed by
/// themselves.
bool PathTeller::isWorthTelling(const Link &link) const {
  const Link &blamed = path_[conflict_.blamed];
  if (blamed.kind == Origin::InStep)
    return &link == source() || link.kind == Origin::Derive;
  if (link.action && program_.movesCell(link.action))
    return program_.originOf(link.proc).definition &&
           (link.kind == Origin::Learn || link.kind == Origin::Send);
  return link.kind != Origin::WellFormed || !blamed.action;
}

/// A secret taints each cell that is boxed with its own. Where its own is unboxed too, the path
/// keeps to that.
std::vector<Link> PathTeller::throughOneCell() const {
  const auto twinOn = [&](const Link &link, Name cell) {
    const Action &own = program_.actions[link.action];
    for (ActionId id = own.previous;
         id && program_.originOf(id).step == program_.originOf(own).step;
         id = program_.actions[id].previous)
      if (const Action &twin = program_.actions[id]; twin.kind == own.kind &&
                                                     program_.movesCell(twin) &&
                                                     program_.channels[twin.channel].name == cell)
        return id;
    return ActionId();
  };
  std::vector<Link> path(path_.begin(), path_.end());
  std::vector<Link *> moves;
  for (Link &link : path)
    if ((link.kind == Origin::Learn || link.kind == Origin::Send) && link.action &&
        program_.movesCell(link.action) && program_.originOf(link.proc).definition)
      moves.push_back(&link);
  for (size_t i = 0; i + 2 < moves.size(); ++i) {
    const Name cell = program_.channels[program_.actions[moves[i]->action].channel].name;
    if (moves[i]->kind == Origin::Learn && twinOn(*moves[i + 1], cell) &&
        twinOn(*moves[i + 2], cell))
      for (Link *move : {moves[i + 1], moves[i + 2]})
        move->action = twinOn(*move, cell);
  }
  return path;
}

void PathTeller::tell(Diagnostic &error) const {
  std::vector<Note> steps;
  std::set<std::pair<uint32_t, std::string>> told;
  const Link &blamed = path_[conflict_.blamed];
  const Note own{error.span, blamed.kind == Origin::Body ? error.caption : sentence(blamed)};
  const std::vector<Link> direct = throughOneCell();
  for (const Link &link : path_) {
    if (link.kind == Origin::Derive)
      for (Note &note : notesOnSource(unit_, link.proc, link.action, link.datum,
                                      unit_.facts.data.sources[DataSourceId(link.slot)]))
        if (told.emplace(note.span.begin, note.message).second)
          steps.push_back(std::move(note));
    const bool isOwn = &link == &blamed;
    const Note note =
        isOwn ? own
              : Note{spanOf(link),
                     clip(sentence(link.kind == Origin::Learn || link.kind == Origin::Send
                                       ? direct[&link - path_.data()]
                                       : link),
                          600)};
    if (isOwn || (isWorthTelling(link) && !note.message.empty() && note.message != own.message &&
                  told.emplace(note.span.begin, note.message).second))
      steps.push_back(note);
  }
  error.path = steps;
  std::erase_if(steps, [&](const Note &note) {
    return note.span == error.span &&
           (note.message == own.message || blamed.kind == Origin::InStep);
  });
  if (const ptrdiff_t left = std::ssize(steps) - 2 * keptAtEachEnd; left > 2) {
    steps.erase(steps.begin() + keptAtEachEnd + 1, steps.end() - keptAtEachEnd);
    steps[keptAtEachEnd].message += fmt::format("; {} more steps are left out", left - 1);
  }
  error.notes.insert(error.notes.end(), steps.begin(), steps.end());
}

} // namespace sintegrity
