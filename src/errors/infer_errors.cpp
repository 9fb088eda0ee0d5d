#include "sintegrity/errors/infer_errors.h"

#include "path_notes.h"
#include "sintegrity/errors/advice.h"
#include "sintegrity/errors/sync_errors.h"
#include "sintegrity/support/text.h"

#include <algorithm>

namespace sintegrity {
namespace {

using infer::Link;
using infer::Origin;

class ConflictExplainer {
public:
  ConflictExplainer(Unit &unit, const infer::Conflict &conflict)
      : unit_(unit), program_(unit.program), path_(conflict.path), link_(path_[conflict.blamed]),
        teller_(program_, unit.facts.logic->securities, conflict) {}

  void explain() {
    if (link_.kind == Origin::InStep)
      return teller_.tell(outOfStep());
    teller_.tell(link_.action ? atAction(program_.actions[link_.action]) : atHeader());
  }

private:
  bool passes(Origin::Kind kind) const {
    return std::ranges::find(path_, kind, &Link::kind) != path_.end();
  }

  Diagnostic &doesNotFit(Span span, const std::string &why) {
    return unit_.diagnostics.report(code::noLabelsFit, span, why);
  }

  /// A secret reaches a channel that is declared lower.
  Diagnostic &leak(Span span, const std::string &otherwise) {
    const Link *source = teller_.source();
    const Link *sink = teller_.sink();
    if (!source || !sink || sink->slot == program_.procs[sink->callee].parameters.size())
      return doesNotFit(span, otherwise);
    const std::string channel = teller_.argument(*sink, sink->slot);
    if (sink->integrity)
      return doesNotFit(
                 span,
                 fmt::format(
                     "what is sent on {} depends on level {}, which is above its integrity {}",
                     channel, teller_.level(*source), teller_.level(*sink)))
          .label("integrity fails");
    return unit_.diagnostics.report(code::secretReachesPublic, span, teller_.level(*source),
                                    channel, teller_.level(*sink));
  }

  void sayOuterName(Diagnostic &error, const Ref<ChannelId> &channel) const {
    const std::string inner = quote(program_.spell(channel));
    if (const std::string outer = teller_.outermostName(link_, channel.id); outer != inner)
      error.label(fmt::format("{}{}{} is {} here", error.caption, error.caption.empty() ? "" : "; ",
                              inner, outer));
  }

  Diagnostic &send(const Action &action) {
    const std::string name = quote(program_.spell(action.channel));
    Diagnostic &error = leak(
        action.span, fmt::format("sending on {} could reveal what the process has learnt", name));
    sayOuterName(error, action.channel);
    unit_.facts.failures.push_back({&error, link_.proc, link_.action, {}});
    if (!passes(Origin::Learn))
      return error.help("nothing is received on the way: the cause is the starting level, so lower "
                        "the 'at', or leave it out");
    if (passes(Origin::Regrade) || std::ranges::any_of(path_, [&](const Link &link) {
          return link.kind == Origin::Learn && (link.integrity || liesInBranchOf(link));
        }))
      return error.help(fmt::format("send before the secret is received, or only to those who may "
                                    "know it; {}",
                                    advice::noRelease));
    return error.help("even that a message is sent shows that the receive happened; send earlier, "
                      "or 'regrade' first, if the secret's integrity allows it");
  }

  /// Whether the blamed action is written inside a case that makes a choice.
  bool liesInBranchOf(const Link &learn) const {
    const IdRange<BranchId> branches = program_.actions[learn.action].branches;
    return branches.size() > 1 && Span{program_.branches[branches[0]].extent.begin,
                                       program_.branches[branches[branches.size() - 1]].extent.end}
                                      .touches(program_.actions[link_.action].span.begin);
  }

  Diagnostic &atAction(const Action &action) {
    switch (link_.kind) {
    case Origin::Send: return send(action);
    case Origin::Protocol: {
      Diagnostic &error = unit_.diagnostics.report(code::secretPicksProtocol, action.span,
                                                   program_.spell(action.channel));
      sayOuterName(error, action.channel);
      return error
          .note(unit_.facts.types->shape(unit_.facts.typing->type[link_.action]).span,
                "these labels go on with different types")
          .help(advice::equalContinuations);
    }
    case Origin::Carry:
    case Origin::Forward:
      return doesNotFit(action.span, teller_.sentence(link_)).help(advice::relay);
    case Origin::Regrade:
      return leak(action.span, teller_.sentence(link_))
          .label(teller_.sentence(link_))
          .help(advice::noRelease);
    case Origin::AtLeast:
    case Origin::AtMost:
      return doesNotFit(action.span,
                        fmt::format("{} cannot have the label that '{}' declares for it",
                                    teller_.argument(link_, link_.slot),
                                    program_.spell(program_.procs[link_.callee])))
          .note(teller_.spanOf(link_), teller_.sentence(link_))
          .help(advice::relay);
    case Origin::Theory:
      return doesNotFit(action.span, teller_.sentence(link_))
          .help("the callee's labels are made of its variables, and no terms for those both fit "
                "the channels and satisfy its theory");
    default: return leak(action.span, teller_.sentence(link_)).help(advice::providedIsHighest);
    }
  }

  Diagnostic &atHeader() {
    Diagnostics &diagnostics = unit_.diagnostics;
    const Span span = teller_.spanOf(link_);
    if (link_.kind == Origin::WellFormed)
      return diagnostics
          .report(code::integrityAboveConfidentiality, span, teller_.parameter(link_, link_.slot))
          .help(advice::integrityBelow);
    if (link_.kind == Origin::BelowProvided)
      return diagnostics
          .report(code::aboveProvided, span, teller_.parameter(link_, link_.slot),
                  program_.spell(program_.procs[link_.callee].provided().channel))
          .help(advice::providedIsHighest);
    return doesNotFit(span, teller_.sentence(link_))
        .help("a generic process that nothing calls must still fit some levels of the lattice");
  }

  Diagnostic &outOfStep() {
    const Link *source = teller_.source();
    const Link *sink = link_.dropped ? teller_.sink() : nullptr;
    return reportParting(unit_, link_.proc, {link_.action, link_.left, link_.right},
                         source ? teller_.level(*source) : "", sink ? teller_.sentence(*sink) : "");
  }

  Unit &unit_;
  const Program &program_;
  const std::vector<Link> &path_;
  const Link &link_;
  PathTeller teller_;
};

} // namespace

void reportConflict(Unit &unit, const infer::Conflict &conflict) {
  if (!conflict.path.empty())
    return ConflictExplainer(unit, conflict).explain();
  unit.diagnostics
      .report(code::noLabelsFit, unit.program.procs[conflict.root].span,
              "this process, or one that it calls, breaks a rule")
      .help("give more processes a full header, to narrow the search for the cause");
}

} // namespace sintegrity
