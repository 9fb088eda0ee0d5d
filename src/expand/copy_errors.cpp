#include "copy_errors.h"

#include "sintegrity/ast/printer.h"
#include "sintegrity/ir/printer.h"
#include "sintegrity/support/text.h"

namespace sintegrity::expand {

void CopyErrors::doesNotEnd(Span last) {
  // A syntax error just after the body may have cut it short.
  const auto next = std::ranges::upper_bound(
      ast_.procs, proc_.extent.begin, {}, [](const ast::Proc &each) { return each.extent.begin; });
  const Span gap{proc_.extent.end, next == ast_.procs.end() ? UINT32_MAX : next->extent.begin};
  if (!unit_.passed(Pass::Parse) &&
      std::ranges::any_of(unit_.diagnostics.all(), [&](const Diagnostic &error) {
        return error.pass == Pass::Parse && error.severity == Severity::Error &&
               error.span.end > gap.begin && error.span.begin < gap.end;
      })) {
    body_.failed = true;
    throw DeadEnd();
  }
  const Step::Kind kind = state_.step ? ast_.steps[state_.step].kind : Step::Hole;
  const std::string_view rule =
      kind == Step::For ? "a 'for' goes on after its last round; "
      : kind == Step::Break || (state_.step && ast_.steps[state_.step].partOf == Step::While)
          ? "the process goes on after this loop; "
      : kind == Step::If ? "an 'if' ends only if it has an 'else', and each block ends; "
                         : "";
  stop(report(code::doesNotEnd, last)
           .help(
               fmt::format("{1}each path ends with 'close {0}', 'forward CHANNEL to {0}' or a tail "
                           "call, 'instantiate {0} = ...', or with 'stop'",
                           ast_.spell(ast_.header(proc_).front()), rule)));
}

void CopyErrors::unavailable(const Local &name, bool asChannel) {
  const Slot &slot = state_[body_.slotOf(name.id)];
  const std::string &spelling = ast_.spell(name);
  if (!asChannel && slot.kind == Slot::Unbound &&
      std::ranges::any_of(body_.members,
                          [&](const auto &entry) { return entry.first.first == name.id; }))
    wrongKind(name.span, spelling, "a family of channels", "a value",
              fmt::format("receive from a member, as in 'receive {}[i]'", spelling));
  if (slot.kind == Slot::Unbound) {
    Diagnostic &error =
        report(asChannel ? code::unknownChannel : code::unknownValue, name.span, spelling)
            .note(ast_.locals[name.id].span, "it is bound here, but not on every path")
            .help("what follows a 'case', an 'if' or a 'for' runs after each way through it; bind "
                  "the name in each, or before");
    if (!error.code) // It is a repeat, and the forks may be many.
      stop(error);
    unit_.budget.spend(search_.forks().size());
    for (auto fork = search_.forks().rbegin(); fork != search_.forks().rend(); ++fork)
      if (const Node &node = graph_.nodes[fork->node];
          ast_.steps[node.step].kind == Step::Case &&
          ast_.extentOf(ast_.steps[node.step]).contains(ast_.locals[name.id].span)) {
        const Word &label = graph_.links[node.links[fork->nextArm - 1]].label;
        stop(
            error.note(label.span, fmt::format("after '{}', nothing binds it", ast_.spell(label))));
      }
    stop(error);
  }
  if (slot.kind == Slot::LeftBehind && asChannel) {
    const Step &consumer = ast_.steps[slot.since];
    const std::string_view how = consumer.kind == Step::Send   ? "sent away"
                                 : consumer.kind == Step::Wait ? "waited for"
                                                               : "passed to a call";
    stop(report(code::channelGone, name.span, spelling)
             .note(consumer.span, fmt::format("it is {} here", how))
             .help("a channel has one user at a time, so it can be given up only once"));
  }
  if (asChannel && slot.kind == Slot::Plain)
    receivedALabel(name, slot.since);
  if (asChannel)
    wrongKind(name.span, spelling, slot.isCell() ? "a cell" : "a value", "a channel",
              ast_.steps[state_.step].kind == Step::Case
                  ? "to branch on a value, write an 'if'"
                  : "a value is a tag that has been received or computed: it has no protocol");
  wrongKind(
      name.span, spelling, "a channel", "a value",
      fmt::format("a channel has no value of its own; receive one first, as in 'v = receive {}'",
                  spelling));
}

void CopyErrors::wrongKind(Span span, const std::string &subject, std::string_view is,
                           std::string_view needed, std::string_view help) {
  stop(report(code::wrongKind, span, clip(subject, 72), is, needed).help(help));
}

void CopyErrors::lacksMember(Span span, SlotId slot, const std::vector<Value> &open) {
  const std::string &name = program_.names[body_.memberNames[slot.index - body_.slots]];
  if (state_[slot].kind == Slot::LeftBehind)
    stop(report(code::channelGone, span, name)
             .note(ast_.steps[state_[slot].since].span, "it is given up here")
             .help("a channel has one user at a time, so it can be given up only once"));
  std::vector<std::string> indices;
  indices.reserve(open.size());
  for (const Value &index : open)
    indices.push_back(index.spell(program_.names));
  Diagnostic &error = report(code::unknownChannel, span, name);
  error.message = withValues() + error.message;
  stop(error.help(open.empty() ? "no member of this family is open here"
                               : "an index of a family does not wrap round; it has " +
                                     alternatives("", indices, "and")));
}

void CopyErrors::rebound(const Local &name) {
  const Slot &slot = state_[body_.slotOf(name.id)];
  stop(report(code::channelRebound, name.span, ast_.spell(name))
           .note(slot.since ? ast_.steps[slot.since].bound.span : ast_.locals[name.id].span,
                 fmt::format("it is bound here, and still has type '{}'",
                             slot.type ? spell(program_, slot.type) : "?"))
           .help("the first channel could never be finished; choose another name"));
}

void CopyErrors::labelNotAllowed(const Step &send, TypeId choice, Value value) {
  const std::string label = value.spell(program_.names);
  const std::string channel = quote(ast_.spell(send.channel));
  const Type &shape = unit_.facts.types->shape(choice);
  Diagnostic &error = report(code::valueNotAllowed, ast_.spanOf(send.value),
                             withValues() + "this sends " + label, channel);
  if (error.code)
    error
        .note(shape.span,
              fmt::format("{} has type '{}' at that point", channel, spell(program_, choice)))
        .help("the type allows " +
              alternatives(quote(label), unit_.facts.types->labels(shape), "or"));
  stop(error);
}

void CopyErrors::notAMember(Span span, const std::string &what, const std::string &holder,
                            EnumId members) {
  const Enumeration &enumeration = program_.enums[members];
  Diagnostic &error = report(code::valueNotAllowed, span, withValues() + what, holder);
  if (!enumeration.span.empty())
    error.note(enumeration.span, fmt::format("it holds a member of '{}'", ast_.spell(enumeration)));
  stop(error.help(fmt::format("keep the value within '{}', with an 'if' or a '%', or give it a "
                              "larger enum",
                              ast_.spell(enumeration))));
}

void CopyErrors::badSteps(const Fault &fault) {
  if (!fault.code)
    throw DeadEnd();
  Diagnostic &error = report(*fault.code, fault.span, "");
  error.message =
      (fault.isInProcess && fault.message.starts_with("this ") ? withValues() : "") + fault.message;
  error.notes = fault.notes;
  stop(error.help(fault.help));
}

void CopyErrors::wrongSort(Span span, const std::string &is, const std::string &needed,
                           std::string_view help) {
  stop(report(code::wrongSort, span, fmt::format("this is {}, but {}", is, needed)).help(help));
}

void CopyErrors::outOfRange(const Operand &value, const std::string &holder, const DataType &type) {
  stop(report(code::valueNotAllowed, value.span,
              withValues() + "this is " + value.known.spell(program_.names), holder)
           .help(fmt::format(
               "'{}' goes from {} to {}; keep the number within that, or widen the range",
               ast_.spell(type), type.low, type.high)));
}

void CopyErrors::wrongRelease(const Node &node, Action::Kind due) {
  const std::string &name = ast_.spell(ast_.steps[node.step].channel);
  const Type &shape = unit_.facts.types->shape(node.channelType);
  const std::string now =
      fmt::format("'{}' has type '{}' at that point", name, spell(program_, node.channelType));
  if (shape.releases)
    stop(report(code::wrongAction, node.span, "take this step on", name, "declassify")
             .note(shape.span, now)
             .help(fmt::format(
                 "write 'declassify VALUE to {}', or end with 'stop' if it is not needed", name)));
  stop(report(code::wrongAction, node.span, "declassify to", name,
              due == Action::Wait ? "wait for it to close" : "exchange ordinary messages")
           .note(shape.span, now)
           .help(due == Action::Wait ? "its type says how often it may release, and no release is "
                                       "left; add one to the type, or make the type recursive"
                                     : "only a channel of the interface whose type is 'declassify "
                                       "TYPE * ...' can release a secret"));
}

template <class... Arguments>
Diagnostic &CopyErrors::report(const Code &code, Span span, const Arguments &...arguments) {
  body_.failed = true;
  return (proc_.faulty ? silence_ : unit_.diagnostics).report(code, span, arguments...);
}

void CopyErrors::stop(Diagnostic &error) {
  noteInstance(error, program_, instance_.proc);
  throw DeadEnd();
}

std::string CopyErrors::withValues() const {
  return state_.read.empty() ? "" : "with " + spell(state_.read, program_.names) + ", ";
}

/// A name is used as a channel. If it was received on a choice, that receive is the mistake.
void CopyErrors::receivedALabel(const Local &name, StepId binder) {
  unit_.budget.spend(search_.forks().size());
  const auto fork = std::ranges::find_if(search_.forks(), [&](const Search::Fork &each) {
    return graph_.nodes[each.node].step == binder;
  });
  if (fork == search_.forks().end() || graph_.nodes[fork->node].kind != Action::Case ||
      ast_.steps[binder].kind != Step::Receive ||
      unit_.facts.types->shape(graph_.nodes[fork->node].channelType).enumeration)
    return;
  const std::string &channel = ast_.spell(ast_.steps[binder].channel);
  stop(report(code::wrongAction, ast_.steps[binder].span, "receive a channel on", channel,
              "receive a tag")
           .note(name.span, fmt::format("'{}' is used as a channel here", ast_.spell(name)))
           .help(fmt::format(
               "this receive binds '{}' to the tag; to branch on it, write 'case {} {{ ... }}'",
               ast_.spell(name), channel)));
}

} // namespace sintegrity::expand
