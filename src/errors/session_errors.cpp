#include "sintegrity/errors/session_errors.h"

#include "sintegrity/analysis/type_difference.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"

#include <algorithm>

namespace sintegrity {
namespace {

struct Phrases {
  std::string_view attempt;
  std::string_view duty;
  std::string_view form;
};

Phrases phrasesFor(Action::Kind kind) {
  switch (kind) {
  case Action::Select:
  case Action::Release: return {"select on", "send a tag", "select {} TAG"};
  case Action::Case: return {"case on", "receive a tag", "case {} {{ ... }}"};
  case Action::Send: return {"send on", "send a channel", "send CHANNEL to {}"};
  case Action::Receive: return {"receive on", "receive a channel", "NAME = receive {}"};
  case Action::Input: return {"receive on", "receive a value", "NAME = receive {}"};
  case Action::Close: return {"close", "close it", "close {}"};
  default: return {"wait for", "wait for it to close", "wait {}"};
  }
}

/// The first and last steps of a long path.
std::string spellPath(std::vector<std::string> path) {
  constexpr ptrdiff_t kept = 6;
  if (const ptrdiff_t left = std::ssize(path) - 2 * kept; left > 1) {
    path.erase(path.begin() + kept + 1, path.end() - kept);
    path[kept] = fmt::format("... {} more ...", left);
  }
  return joined(path, ", ");
}

} // namespace

void SessionErrors::noteType(Diagnostic &error, ChannelId channel, TypeId type) const {
  error.note(types_.shape(type).span, fmt::format("'{}' has type '{}' at that point",
                                                  program_.spell(channel), spell(program_, type)));
}

/// The labels that the branches of a case name. The IR may have merged some.
std::set<Name> SessionErrors::writtenLabels(const Action &action) const {
  const ast::Program &ast = program_.ast;
  std::set<Name> labels;
  for (const ast::Block &block : ast.blocks.slice(ast.steps[program_.originOf(action).step].blocks))
    for (const ast::Tag &tag : ast.tags.slice(block.tags))
      labels.insert(tag.name);
  return labels;
}

void SessionErrors::explain(const SessionFailure &failure) {
  const Action &action = program_.actions[failure.action];
  const auto channel = [&] {
    return failure.subject == SessionFailure::Argument
               ? program_.argumentsOf(action)[failure.argument]
           : failure.subject == SessionFailure::Given ? program_.writtenOther(action)
                                                      : program_.writtenChannel(action);
  };
  const bool sends = action.kind == Action::Send;
  switch (failure.kind) {
  case SessionFailure::WrongAction: return wrongAction(action, failure.type);
  case SessionFailure::UnknownLabel:
    return unknownLabel(action,
                        failure.branch ? Word(program_.branches[failure.branch])
                                       : program_.writtenTag(action),
                        failure.type);
  case SessionFailure::MissingBranches: return missingBranches(action, failure.type);
  case SessionFailure::Gone: return gone(channel(), program_.actions[failure.consumer]);
  case SessionFailure::LeftOpen: return leftOpen(action, failure.open);
  case SessionFailure::Rebound: return rebound(action.bound, failure.type);
  case SessionFailure::GivesProvided:
    return givesProvided(channel(), action.calls() ? "passed to a call"
                                    : sends        ? "sent"
                                                   : "the source of a forward");
  case SessionFailure::SentAlongItself: return sentAlongItself(action);
  case SessionFailure::NotProvided: return notProvided(action);
  case SessionFailure::TypeMismatch:
    return mismatch(
        action, channel(), failure.type,
        action.calls()
            ? fmt::format("the parameter '{}' of '{}' has",
                          program_.spell(program_.callee(action).used()[failure.argument].channel),
                          program_.spell(program_.callee(action)))
            : fmt::format("'{}' {}", program_.spell(action.channel), sends ? "carries" : "needs"),
        failure.wanted);
  }
}

void SessionErrors::wrongAction(const Action &action, TypeId type) {
  const bool provider = action.channel == proc_.provided().channel;
  const std::string &name = program_.spell(action.channel);
  Phrases due = phrasesFor(actionFor(types_.shape(type), provider));
  if (types_.shape(type).enumeration || types_.shape(type).data)
    due = providerSends(types_.shape(type)) == provider
              ? Phrases{"", "send a value", "send VALUE to {}"}
              : Phrases{"", "receive a value", "NAME = receive {}"};
  const bool isSend = program_.writtenStep(action).kind == ast::Step::Send;
  Diagnostic *error =
      report(code::wrongAction, program_.spanOf(action),
             phrasesFor(isSend ? Action::Send : action.kind).attempt, name, due.duty);
  if (!error)
    return;
  noteType(*error, action.channel, type);
  error->help(fmt::format("this process is the {} of '{}', so its next action there is '{}'",
                          provider ? "provider" : "client", name,
                          fmt::format(fmt::runtime(due.form), name)));
}

/// For `select x v`, where `v` is a name that the process binds.
bool SessionErrors::proposeSendOfValue(Diagnostic &error, const Action &select) const {
  const ast::Program &ast = program_.ast;
  const ast::Proc &definition = ast.procs[program_.originOf(proc_).definition];
  if (!select.selects() ||
      std::ranges::count(ast.locals.slice(definition.locals), select.tag, &Word::name) == 0 ||
      select.tag == program_.channels[select.channel].name)
    return false;
  const std::string step =
      fmt::format("send {} to {}", program_.names[select.tag], program_.spell(select.channel));
  error
      .help(fmt::format(
          "'select' takes a tag as it is written; to send the value of a name, write '{}'", step))
      .propose(fmt::format("change it to '{}'", step), {program_.spanOf(select), step});
  return true;
}

void SessionErrors::unknownLabel(const Action &action, const Word &label, TypeId type) {
  Diagnostic *error =
      report(code::unknownLabel, label.span, program_.spell(label), program_.spell(action.channel));
  if (!error)
    return;
  noteType(*error, action.channel, type);
  const Type &choice = types_.shape(type);
  if (!diagnostics_.affordsSpelling(choice.options.size() + action.branches.size()) ||
      proposeSendOfValue(*error, action))
    return;
  error->help("the type allows " +
              alternatives(quote(program_.spell(label)), types_.labels(choice), "or"));
  const std::set<Name> handled = writtenLabels(action);
  Speller speller(program_.spell(label));
  for (const OptionId option : choice.options)
    if (!handled.contains(program_.options[option].name))
      speller.consider(program_.spell(program_.options[option]));
  error->guess(speller.likeliest());
}

/// A branch that goes on with the same type as a missing one, or null.
const Branch *SessionErrors::twinBranch(const Action &action, TypeId type,
                                        const Option &option) const {
  const Branch *twin = nullptr;
  for (const Branch &branch : program_.branches.slice(action.branches))
    if (twin ? branch.extent == twin->extent
             : types_.equal(types_.after(types_.shape(type), branch.name), option.next))
      twin = &branch;
  return twin;
}

std::string SessionErrors::endingBranch(const Action &action, const Option &option) const {
  const ChannelId provided = proc_.provided().channel;
  const bool waits = action.channel != provided && types_.shape(option.next).kind == Type::One;
  return fmt::format(" -> {}close {}",
                     waits ? fmt::format("wait {}; ", program_.spell(action.channel)) : "",
                     program_.spell(provided));
}

/// A new branch does nothing if it can, else only ends, and else says whose steps it copies.
void SessionErrors::proposeBranches(Diagnostic &error, const Action &action, TypeId type,
                                    const std::vector<OptionId> &missing) const {
  const uint32_t end = program_.ast.extentOf(program_.writtenStep(action)).end;
  const bool oneLine = source_.lineOf(end) == source_.lineOf(program_.spanOf(action).begin);
  const std::string separator =
      oneLine ? " " : source_.separatorBefore(program_.spanOf(action).begin);
  std::vector<std::string> labels;
  std::set<std::string> copied;
  std::array<std::string, 3> texts;
  for (const OptionId id : missing) {
    const Option &option = program_.options[id];
    const std::string head = separator + "| " + program_.spell(option);
    const Branch *twin = twinBranch(action, type, option);
    labels.push_back(quote(program_.spell(option)));
    texts[0] += head + " ->";
    texts[1] += head + endingBranch(action, option);
    texts[2] += head + (twin ? std::string(source_.text({twin->span.end, twin->extent.end}))
                             : endingBranch(action, option));
    if (twin)
      copied.insert(quote(program_.spell(*twin)));
  }
  const std::string what = "add a branch for " + prose(labels, "and");
  error.propose(what + ", to be filled in", {{end, end}, texts[0]});
  error.propose(what + ", to be filled in", {{end, end}, texts[1]});
  if (copied.empty())
    return;
  error.propose(fmt::format("{} that copies the steps of {}", what,
                            prose({copied.begin(), copied.end()}, "and")),
                {{end, end}, texts[2]});
  error.proposals.back().changesSent = true;
}

void SessionErrors::missingBranches(const Action &action, TypeId type) {
  const std::set<Name> handled = writtenLabels(action);
  std::vector<OptionId> missing;
  for (const OptionId option : types_.shape(type).options)
    if (!handled.contains(program_.options[option].name))
      missing.push_back(option);
  std::vector<std::string> labels;
  labels.reserve(missing.size());
  for (const OptionId option : missing)
    labels.push_back(quote(program_.spell(program_.options[option])));
  Diagnostic *error = report(code::missingBranch, program_.spanOf(action),
                             program_.spell(action.channel), prose(labels, "and"));
  if (!error)
    return;
  noteType(*error, action.channel, type);
  error->help("the other side may send any tag of the type, so each needs a branch");
  if (missing.size() <= 32)
    proposeBranches(*error, action, type, missing);
}

void SessionErrors::gone(const Ref<ChannelId> &channel, const Action &consumer) {
  const std::string_view how = consumer.kind == Action::Send   ? "sent away"
                               : consumer.kind == Action::Wait ? "waited for"
                                                               : "passed to a call";
  if (Diagnostic *error = report(code::channelGone, channel.span, program_.spell(channel)))
    error->note(program_.spanOf(consumer), fmt::format("it is {} here", how))
        .help("a channel has one user at a time, so it can be given up only once");
}

void SessionErrors::leftOpen(const Action &action,
                             const std::vector<std::pair<ChannelId, TypeId>> &open) {
  std::vector<std::string> names;
  names.reserve(open.size());
  for (const auto &[channel, type] : open)
    names.push_back(quote(program_.spell(channel)));
  Diagnostic *error = report(code::channelLeftOpen, program_.spanOf(action), prose(names, "and"));
  if (!error)
    return;
  for (const auto &[channel, type] : open)
    error->note(program_.channels[channel].span,
                fmt::format("'{}' is bound here, and still has type '{}'", program_.spell(channel),
                            spell(program_, type)));
  error->help("use each channel to the end of its type and wait for it, or hand it on; 'stop' ends "
              "a process with channels open");
  if (!std::all_of(open.begin(), open.end(),
                   [&](const auto &entry) { return types_.shape(entry.second).kind == Type::One; }))
    return;
  const auto wait = [&](const auto &entry) { return "wait " + program_.spell(entry.first) + ";"; };
  const std::string separator = source_.separatorBefore(program_.spanOf(action).begin);
  error->propose(fmt::format("insert '{}'", joined(open, " ", wait)),
                 {{program_.spanOf(action).begin, program_.spanOf(action).begin},
                  joined(open, separator, wait) + separator});
}

void SessionErrors::rebound(ChannelId channel, TypeId hiddenType) {
  const Channel &binding = program_.channels[channel];
  if (Diagnostic *error = report(code::channelRebound, binding.span, program_.spell(binding)))
    error
        ->note(
            program_.channels[binding.shadowed].span,
            fmt::format("it is bound here, and still has type '{}'", spell(program_, hiddenType)))
        .help("the first channel could never be finished; choose another name");
}

void SessionErrors::givesProvided(const Ref<ChannelId> &channel, std::string_view how) {
  if (Diagnostic *error = report(code::givesProvided, channel.span, program_.spell(channel), how))
    error->note(program_.channels[channel.id].span, "it is provided here")
        .help(fmt::format("only a used channel can be handed on; to give up '{0}', end with a tail "
                          "call or with 'forward CHANNEL to {0}'",
                          program_.spell(channel)));
}

void SessionErrors::sentAlongItself(const Action &action) {
  if (Diagnostic *error = report(code::sentAlongItself, program_.writtenOther(action).span,
                                 program_.spell(action.given)))
    error->help("the sender gives up the channel that it sends, and keeps the one that carries it");
}

void SessionErrors::notProvided(const Action &action) {
  const std::string &provided = program_.spell(proc_.provided().channel);
  const Word target = program_.writtenChannel(action);
  if (Diagnostic *error =
          report(code::notProvided, target.span, action.tail ? "a tail call" : "a forward",
                 provided, program_.spell(target)))
    error->help(action.tail ? "a call that no step follows is a tail call, which takes over the "
                              "provided channel"
                            : fmt::format("write 'forward USED to {}'", provided));
}

/// None unless the two are choices of one kind.
std::vector<std::string> SessionErrors::labelsOnlyIn(TypeId type, TypeId other) const {
  const Type &shape = types_.shape(type);
  std::vector<std::string> labels;
  if (shape.isChoice() && shape.kind == types_.shape(other).kind)
    for (const OptionId option : shape.options)
      if (!types_.after(types_.shape(other), program_.options[option].name))
        labels.push_back(quote(program_.spell(program_.options[option])));
  return labels;
}

/// The labels that `other` lacks come first, as a long list is cut.
std::string SessionErrors::describeStart(TypeId type, TypeId other) const {
  const Type &shape = types_.shape(type);
  std::vector<std::string> labels = labelsOnlyIn(type, other);
  if (shape.isChoice()) {
    const std::set<std::string> own(labels.begin(), labels.end());
    std::ranges::copy_if(types_.labels(shape), std::back_inserter(labels),
                         [&](const std::string &label) { return !own.contains(label); });
  }
  if (shape.releases)
    return "the client may declassify";
  const std::string what =
      shape.isChoice() ? prose(labels, "or")
      : shape.data     ? "data of type " + quote(program_.spell(program_.data.types[shape.data])) +
                         (shape.level ? " at " + program_.spell(program_.levels[shape.level]) : "")
                   : "a channel";
  if (shape.kind == Type::One)
    return "the provider closes";
  return fmt::format("the {} sends {}", providerSends(shape) ? "provider" : "client", what);
}

void SessionErrors::mismatch(const Action &action, const Ref<ChannelId> &channel, TypeId type,
                             std::string_view demand, TypeId wanted) {
  const bool fresh = action.tail && action.kind == Action::Forward;
  const Word &subject =
      fresh
          ? static_cast<const Word &>(program_.calls[program_.actions[action.previous].call].callee)
          : channel;
  Diagnostic *error = report(code::typeMismatch, subject.span, program_.spell(subject),
                             spell(program_, type), demand, spell(program_, wanted));
  if (!error)
    return;
  const auto [path, left, right] = findDifference(program_, types_, type, wanted);
  std::string caption = path.empty() ? "the types differ at their first message"
                                     : "the types differ after: " + spellPath(path);
  if (const auto labels = labelsOnlyIn(left, right); !labels.empty())
    caption += "; only the first has " + prose(labels, "and");
  if (const auto labels = labelsOnlyIn(right, left); !labels.empty())
    caption += "; only the second has " + prose(labels, "and");
  error->label(caption)
      .note(types_.shape(left).span, "in the first, " + describeStart(left, right))
      .note(types_.shape(right).span, "in the second, " + describeStart(right, left))
      .help("the two must allow exactly the same messages: there is no subtyping");
}

} // namespace sintegrity
